//! The statements of a [family](super::family), as text.

use fastrand::Rng;

use super::language::Writer;
use super::tokens::{tokens, with_other_token};
use crate::ir::{Context, Expr, ExprId, Form, RuleId, Signature};

/// The predicates that no new rule is for, unless by way of a loop, with the facts and choices that may stand for them.
pub(super) const INPUTS: [(&str, usize, &[&str]); 4] = [
    ("p", 1, &["p(1..2).", "p(1). p(2).", "{ p(1..2) }.", "p(1). { p(2) }.", "p(1)."]),
    ("q", 1, &["{ q(1..2) }.", "{ q(1) }.", "q(2).", "{ q(1) }. q(2)."]),
    ("e", 2, &["e(1,2).", "e(1,2). { e(2,1) }.", "{ e(1,2); e(2,2) }.", "e(1,1). e(1,2)."]),
    ("a", 0, &["{ a }."]),
];
/// The name of the predicates that are shown where others are hidden.
pub(super) const OUTPUT: &str = "r";

#[derive(Clone, PartialEq)]
pub(super) struct Predicate {
    /// With its sign.
    pub(super) name: String,
    pub(super) arity: usize,
}

impl Predicate {
    pub(super) fn new(name: &str, arity: usize) -> Self {
        Self { name: name.to_owned(), arity }
    }

    pub(super) fn of(signature: Signature<'_>) -> Self {
        let sign = if signature.is_negated() { "-" } else { "" };
        Self { name: format!("{sign}{}", signature.predicate()), arity: signature.arity() as usize }
    }

    fn over(&self, mut argument: impl FnMut(usize) -> String) -> String {
        match (0..self.arity).map(&mut argument).collect::<Vec<_>>().join(",") {
            none if none.is_empty() => self.name.clone(),
            arguments => format!("{}({arguments})", self.name),
        }
    }

    fn over_variables(&self, names: &[&str]) -> String {
        self.over(|at| names[at % names.len()].to_owned())
    }
}

/// A statement, as the text around its body. `$` is the place of that.
#[derive(Clone)]
pub(super) struct Statement {
    frame: String,
    body: Vec<String>,
}

impl Statement {
    fn rule(head: &str, body: Vec<String>) -> Self {
        Self { frame: format!("{head} :- $."), body }
    }

    pub(super) fn of(cx: &Context, rule: RuleId) -> Self {
        let rule = cx.get(rule);
        let item = |&item: &ExprId| match cx.is_literal(item) {
            true => cx.display(item).to_string(),
            false => format!("({})", cx.display(item)),
        };
        if rule.head().iter().any(|&head| matches!(cx.get(head), Expr::Directive(..))) {
            return Self { frame: cx.display(rule.id()).to_string(), body: Vec::new() };
        }
        let head: Vec<_> = rule.head().iter().map(|&it| cx.display(it).to_string()).collect();
        Self::rule(&head.join(" | "), rule.body().iter().map(item).collect())
    }

    pub(super) fn text(&self) -> String {
        match self.body.is_empty() {
            true => self.frame.replace(" :- $", ""),
            false => self.frame.replace('$', &self.body.join(", ")),
        }
    }
}

/// Writes statements about one predicate.
pub(super) struct Author<'a> {
    pub(super) rng: &'a mut Rng,
    pub(super) form: Form,
    pub(super) focus: Predicate,
}

impl Author<'_> {
    fn pick<'c>(&mut self, choices: &[&'c str]) -> &'c str {
        choices[self.rng.usize(..choices.len())]
    }

    fn one_in(&mut self, count: u8) -> bool {
        self.rng.u8(..count) == 0
    }

    fn input(&mut self) -> Predicate {
        let (name, arity, _) = INPUTS[[0, 0, 1, 1, 1, 2, 3][self.rng.usize(..7)]];
        Predicate::new(name, arity)
    }

    /// An atom over `scope`. Most have its variables in their order.
    fn atom(&mut self, predicate: &Predicate, scope: &[&str]) -> String {
        let shift = usize::from(self.one_in(4));
        predicate.over(|at| match scope.get((at + shift) % scope.len().max(1)) {
            Some(variable) if !self.one_in(8) => (*variable).to_owned(),
            Some(_) => {
                let variable = self.pick(scope);
                self.pick(&["?", "?", "1", "2", "1", "?+1", "f(?)", "1..2"]).replace('?', variable)
            }
            None => self.pick(&["1", "2"]).to_owned(),
        })
    }

    fn test(&mut self, scope: &[&str]) -> String {
        let predicate = match self.rng.u8(..16) {
            0 => return Writer::new(self.rng, Form::HtLiteral).test_of(scope.iter().copied()),
            1 | 2 if !scope.is_empty() => {
                let (relation, last) = (self.pick(&["<", "!=", "="]), scope[scope.len() - 1]);
                return format!(
                    "{} {relation} {}",
                    scope[0],
                    if last == scope[0] { "2" } else { last }
                );
            }
            3 | 4 => self.focus.clone(),
            5 => Predicate::new(OUTPUT, scope.len().min(1)),
            _ => self.input(),
        };
        let sign = self.pick(&["", "", "", "not ", "not ", "not ", "not not "]);
        format!("{sign}{}", self.atom(&predicate, scope))
    }

    /// `body` with up to two tests more.
    fn tested(&mut self, mut body: Vec<String>) -> Vec<String> {
        let scope = scope_of(&body);
        body.extend((0..[0, 0, 1, 1, 1, 2][self.rng.usize(..6)]).map(|_| self.test(&scope)));
        body
    }

    /// Atoms of inputs that bind at least `count` variables, up to two.
    fn binders(&mut self, count: usize) -> Vec<String> {
        let binders = match count {
            0 if self.one_in(2) => "a",
            0 | 1 if !self.one_in(3) => self.pick(&["p(X)", "p(X)", "p(X)", "q(X)", "e(X,_)"]),
            _ => self.pick(&["e(X,Y)", "e(X,Y)", "e(X,Y)", "e(Y,X)", "p(X) q(Y)", "e(X,Z) e(Z,Y)"]),
        };
        binders.split(' ').map(str::to_owned).collect()
    }

    /// A head with `atom`, which is plain more often than not.
    fn head_with(&mut self, atom: String, scope: &[&str]) -> String {
        let other = Predicate::new(self.pick(&[OUTPUT, "g"]), scope.len().min(1));
        match self.rng.u8(..16) {
            0 | 1 => format!("{{ {atom} }}"),
            2 => format!("{atom} | {}", self.atom(&other, scope)),
            _ => atom,
        }
    }

    /// The head of a rule that uses the focus.
    fn head(&mut self, scope: &[&str]) -> String {
        let predicate = match self.rng.u8(..16) {
            0 | 1 => return String::new(),
            2 => self.input(),
            3 => self.focus.clone(),
            4 | 5 => Predicate::new(OUTPUT, self.rng.usize(..=scope.len().min(2))),
            _ => Predicate::new(OUTPUT, scope.len().min(2)),
        };
        let atom = self.atom(&predicate, scope);
        self.head_with(atom, scope)
    }

    pub(super) fn definition(&mut self) -> Statement {
        let focus = self.focus.clone();
        if self.one_in(6) {
            let frame = self.pick(&[
                "?.",
                "?.",
                "?.",
                "{ ? }.",
                "#external ?. [true]",
                "#external ?. [free]",
            ]);
            return Statement {
                frame: frame.replace('?', &self.atom(&focus, &[])),
                body: Vec::new(),
            };
        }
        let binders = self.binders(focus.arity);
        let body = self.tested(binders);
        let scope = scope_of(&body);
        let atom = self.atom(&focus, &scope);
        Statement::rule(&self.head_with(atom, &scope), body)
    }

    /// A body that reads the focus in one of the ways that the language has.
    fn using_body(&mut self) -> Vec<String> {
        let (focus, input) = (self.focus.clone(), self.input());
        let binding = *self
            .rng
            .choice(&[["X", "Y"], ["X", "Y"], ["Y", "X"], ["Y", "Z"]])
            .unwrap_or(&["X"; 2]);
        let body = match self.rng.u8(..20) {
            0..6 => vec![focus.over_variables(&binding)],
            6 | 7 => vec![focus.over(|at| if at + 1 < focus.arity { "X" } else { "_" }.to_owned())],
            8 => vec![focus.over_variables(&["X", "Y"]), focus.over_variables(&["Y", "Z"])],
            9 => vec![focus.over(|_| self.pick(&["X", "X", "1", "2", "_"]).to_owned())],
            10..15 => {
                let mut body = self.binders(focus.arity);
                let sign = self.pick(&["", "not ", "not ", "not ", "not not "]);
                body.push(format!("{sign}{}", self.atom(&focus, &scope_of(&body))));
                body
            }
            _ => {
                let mut forms = vec![
                    "#count{ V : ? } > 1",
                    "#count{ V : ? } != 1",
                    "#sum{ V : ? } >= 2",
                    "{ ? } = 1",
                    "(! : ?)",
                    "(? : !)",
                ];
                if self.form == Form::Theory {
                    forms.extend(["not exists V (? and !)", "exists V (? or !)"]);
                }
                let (form, atom) = (self.pick(&forms), focus.over_variables(&["V", "W"]));
                vec![form.replace('!', &input.over_variables(&["V"])).replace('?', &atom)]
            }
        };
        self.tested(body)
    }

    pub(super) fn using_rule(&mut self) -> Statement {
        if self.one_in(12) {
            let (form, condition) =
                (self.pick(&["{ ? }.", "?."]), self.focus.over_variables(&["V", "W"]));
            let variable = if self.focus.arity > 0 { "V" } else { "1" };
            let frame = form.replace('?', &format!("{OUTPUT}({variable}) : {condition}"));
            return Statement { frame, body: Vec::new() };
        }
        let body = self.using_body();
        Statement::rule(&self.head(&scope_of(&body)), body)
    }

    pub(super) fn directive(&mut self) -> Statement {
        let (focus, body) = (self.focus.clone(), self.using_body());
        let scope = scope_of(&body);
        let frame = self.pick(&[
            "#show ? : $.",
            "#show t(?) : $.",
            ":~ $. [1,?]",
            ":~ $. [?@1]",
            ":~ $. [1]",
            "#edge (?,1) : $.",
            "#external x(?) : $. [true]",
            "#heuristic ! : $. [1,sign]",
            "#project ! : $.",
            "#show %.",
            "#show %.",
            "#defined %.",
        ]);
        let frame = (frame.replace('?', scope.first().unwrap_or(&"1")))
            .replace('!', &self.atom(&focus, &scope))
            .replace('%', &format!("{}/{}", focus.name, focus.arity));
        Statement { frame, body }
    }

    /// A statement about the name of the focus, at another arity or with the other sign.
    pub(super) fn namesake(&mut self) -> Statement {
        let Predicate { name, arity } = &mut self.focus;
        let kind = self.rng.u8(..8);
        if kind < 5 {
            *arity = if *arity == 0 || (*arity == 1 && self.rng.bool()) {
                *arity + 1
            } else {
                *arity - 1
            };
        }
        if kind >= 4 {
            *name = name.strip_prefix('-').map_or(format!("-{name}"), str::to_owned);
        }
        if self.one_in(3) { self.using_rule() } else { self.definition() }
    }

    /// `model` with one or two small changes.
    pub(super) fn twin(&mut self, mut model: Statement) -> Statement {
        let Statement { frame, body } = &mut model;
        for _ in 0..[1, 1, 2][self.rng.usize(..3)] {
            let (scope, at) = (scope_of(body), self.rng.usize(..body.len().max(1)));
            match self.rng.u8(..12) {
                _ if body.is_empty() => *frame = with_other_token(self.rng, frame),
                0..3 if frame.ends_with(":- $.") => *frame = format!("{} :- $.", self.head(&scope)),
                3 | 4 => body.push(self.test(&scope)),
                5 if body.len() > 1 => _ = body.remove(at),
                6 | 7 => {
                    let last = body.len() - 1;
                    let (sign, atom) = (self.pick(&["", "not ", "not not "]), &body[last]);
                    body[last] = format!("{sign}{}", atom.trim_start_matches("not "));
                }
                8 => body[at] = with_other_token(self.rng, &body[at]),
                9 => {
                    let swapped = |token| match token {
                        "X" => "Y",
                        "Y" => "X",
                        _ => token,
                    };
                    let item = if self.one_in(2) { &mut body[at] } else { &mut *frame };
                    *item = tokens(item).into_iter().map(swapped).collect();
                }
                10 => {
                    *frame = match frame.split_once(" :- ") {
                        Some((head, _)) if !head.contains(['{', '|']) => {
                            format!("{{ {head} }} :- $.")
                        }
                        _ => frame.replace(['{', '}'], ""),
                    }
                }
                _ => *frame = with_other_token(self.rng, frame),
            }
        }
        model
    }
}

/// The global variables of a body that an [`Author`] wrote.
fn scope_of(body: &[String]) -> Vec<&'static str> {
    let has = |name: &&str| body.iter().any(|item| tokens(item).contains(name));
    ["X", "Y", "Z"].into_iter().filter(has).collect()
}
