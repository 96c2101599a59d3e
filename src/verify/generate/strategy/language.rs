//! Random text over the whole language, but for scripts, `@` calls and theory atoms, which have no meaning of their
//! own. Most of it is safe. The matches here are exhaustive, so a new construct cannot be left out.

use fastrand::Rng;

use super::tokens::{FUNCTIONS, RELATIONS, VALUES, with_other_token};
use crate::ir::{AggregateFunction, Directive, Form, Operator};

const OPERATORS: [Operator; 13] = {
    use Operator::*;
    [
        Minus, Complement, Absolute, Interval, Xor, Or, And, Add, Subtract, Multiply, Divide,
        Modulo, Power,
    ]
};
const DIRECTIVES: [Directive; 9] = {
    use Directive::*;
    [Show, ShowSignature, Minimize, External, Heuristic, Edge, Project, Script, Declaration]
};

/// A `?` is the place of a term.
const VOCABULARIES: [&[&str]; 4] = [
    &["p(?)", "q(?)", "r(?)"],
    &["p(?)", "q(?)", "a"],
    &["p(?)", "q(?)", "e(?,?)"],
    &["p(?)", "-p(?)", "q(?)"],
];

pub(super) struct Writer<'a> {
    rng: &'a mut Rng,
    form: Form,
    predicates: Vec<String>,
    /// The variables that are bound, and the constants that are declared.
    scope: Vec<String>,
    /// A few, so that the facts and the rules of one program meet.
    values: [&'static str; 3],
    /// Two, so that the laws that link them come up.
    operators: [Operator; 2],
    /// One term in so many is compound.
    plainness: u8,
}

impl<'a> Writer<'a> {
    pub(super) fn new(rng: &'a mut Rng, form: Form) -> Self {
        let predicates =
            VOCABULARIES[rng.usize(..VOCABULARIES.len())].iter().map(|&it| it.to_owned()).collect();
        let values = [3, 6, VALUES.len()].map(|count| VALUES[rng.usize(..count)]);
        let form = if rng.bool() { form } else { form.min(Form::HtLiteral) };
        let operators = [(); 2].map(|()| OPERATORS[rng.usize(..OPERATORS.len())]);
        let plainness = [2, 4, 12][rng.usize(..3)];
        Self { rng, form, predicates, scope: Vec::new(), values, operators, plainness }
    }

    pub(super) fn over(mut self, predicates: &[String]) -> Self {
        if !predicates.is_empty() {
            self.predicates = predicates.to_vec();
        }
        self
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    fn one_in(&mut self, count: u8) -> bool {
        self.rng.u8(..count) == 0
    }

    fn list(
        &mut self,
        counts: &[usize],
        separator: &str,
        mut item: impl FnMut(&mut Self) -> String,
    ) -> String {
        (0..self.pick(counts)).map(|_| item(self)).collect::<Vec<_>>().join(separator)
    }

    /// Fills each `?` of `pattern` with what `term` gives.
    fn filled(&mut self, pattern: &str, mut term: impl FnMut(&mut Self) -> String) -> String {
        let mut pieces = pattern.split('?');
        let first = pieces.next().unwrap_or_default().to_owned();
        pieces.fold(first, |text, piece| text + &term(self) + piece)
    }

    fn within(&mut self, name: &str, write: impl FnOnce(&mut Self) -> String) -> String {
        let outer = self.scope.len();
        self.scope.extend([name, name].map(str::to_owned));
        let text = write(self);
        self.scope.truncate(outer);
        text
    }

    /// One statement a line.
    pub(super) fn program(mut self) -> String {
        let mut lines = Vec::from_iter(self.one_in(3).then(|| self.instance()));
        if self.one_in(10) {
            let pattern = self.pick(&["?", "?", "?", "?+?", "? - ?", "?/?", "f(?)"]);
            let value = self.filled(pattern, Self::value);
            let (default, other) = (" [default]", self.value());
            lines.push(match self.rng.u8(..8) {
                0 => format!("#const k = {value}.{default}"),
                1 => format!("#const k = {other}.{default}\n#const k = {value}. [override]"),
                2 => format!("#const k = {value}. [override]\n#const k = {other}."),
                3 => format!("#const k = j+{other}.\n#const j = {value}."),
                _ => format!("#const k = {value}."),
            });
            // A constant replaces terms, and no predicate.
            self.predicates.extend((self.rng.u8(..4) == 0).then(|| "k".to_owned()));
            self.scope.push("k".to_owned());
        }
        for _ in 0..self.pick(&[1, 1, 1, 1, 2, 2, 3]) {
            if self.one_in(16) {
                let (part, step) = self.pick(&[("step(t)", "t"), ("step(t)", "t"), ("more", "0")]);
                lines.push(format!("#program {part}."));
                self.scope.push(step.to_owned());
                lines.push(match self.rng.u8(..4) {
                    0 => format!("s({},{step}).", self.term()),
                    1 => self.with_body(|_, body| format!(":- {body}.")),
                    _ => {
                        self.with_body(|this, body| format!("s({},{step}) :- {body}.", this.term()))
                    }
                });
                break;
            }
            let statement = self.statement();
            lines.extend(self.one_in(8).then(|| with_other_token(self.rng, &statement)));
            lines.push(statement);
        }
        lines.join("\n")
    }

    /// A rule whose head feeds back into a premise or a negation of its body. Many rewrites are right only without that.
    pub(super) fn loop_through_a_premise(mut self) -> String {
        let leaf = |this: &mut Self| {
            let sign = this.pick(&["", "", "", "not "]);
            format!("{sign}{}({})", this.pick(&["p", "p", "q"]), this.pick(&["V", "V", "X"]))
        };
        let premise = self.pick(&[
            "?",
            "?",
            "(? or ?)",
            "(? and ?)",
            "(? -> ?)",
            "(? -> ?)",
            "forall V (d(V) and ? -> ?)",
        ]);
        let test = self.pick(&[
            "forall V (d(V) and ! -> ?)",
            "forall V (d(V) and ! -> ? or ?)",
            "not exists V (d(V) and ! and ?)",
            "#count{ V : d(V), ! } != 1",
            "#count{ V : d(V), ! } > 0",
        ]);
        let test = self.filled(&test.replace('!', premise), leaf);
        let rest = self.pick(&[
            "q(X) :- p(X).",
            "{ q(1..2) }.",
            "q(1). q(2) :- p(1).",
            "p(1) :- p(2). p(2) :- p(1).",
        ]);
        format!("d(1..2).\np(X) :- d(X), {test}.\n{rest}")
    }

    /// One rule with many tests. It is cheap to read, and a good bet to hold what a pass looks for.
    pub(super) fn crowded_rule(mut self) -> String {
        self.scope.extend(["X", "X", "Y"].map(str::to_owned));
        let has_aggregates = self.one_in(3);
        let tests = self.list(if has_aggregates { &[3] } else { &[7] }, ", ", |this| {
            (this.plainness, this.operators) =
                (this.pick(&[2, 3, 8]), [(); 2].map(|()| this.pick(&OPERATORS)));
            this.values = [3, 6, VALUES.len()].map(|count| this.pick(&VALUES[..count]));
            match this.rng.u8(..4) {
                _ if has_aggregates => format!("{}{}", this.sign(), this.aggregate(false)),
                0 | 1 => format!(
                    "{}{} {} {}",
                    this.sign(),
                    this.simple_term(),
                    this.relation(),
                    this.term()
                ),
                2 => {
                    format!("{}{} {} {}", this.sign(), this.term(), this.relation(), this.operand())
                }
                _ => this.literal(),
            }
        });
        format!("h({}) :- p(X), q(Y), {tests}.", self.term())
    }

    /// Facts and choices.
    pub(super) fn instance(&mut self) -> String {
        self.list(&[2, 3, 4, 5], " ", |this| {
            let (predicate, form) =
                (this.pick(&this.predicates.clone()), this.pick(&["{ ? }.", "{ ? }.", "?."]));
            form.replace('?', &this.filled(&predicate, Self::value))
        })
    }

    fn value(&mut self) -> String {
        self.pick(&self.values.clone()).to_owned()
    }

    fn simple_term(&mut self) -> String {
        if self.scope.is_empty() || self.one_in(4) {
            self.value()
        } else {
            self.pick(&self.scope.clone())
        }
    }

    /// A value more often than not.
    fn operand(&mut self) -> String {
        if self.one_in(2) { self.value() } else { self.simple_term() }
    }

    /// A pattern, in which `!` is the operator `?`.
    fn compound(&mut self) -> String {
        let value = self.value();
        let pattern = match self.rng.u8(..10) {
            0..5 => match self.pick(&self.operators.clone()) {
                Operator::Minus => "(-(?))",
                Operator::Complement => "(~(?))",
                Operator::Absolute => "(|?|)",
                Operator::Interval => "(?..?)",
                Operator::Xor => "(?^?)",
                Operator::Or => "(? ! ?)",
                Operator::And => "(?&?)",
                Operator::Add => "(?+?)",
                Operator::Subtract => "(? - ?)",
                Operator::Multiply => "(?*?)",
                Operator::Divide => "(?/?)",
                Operator::Modulo => "(?\\?)",
                Operator::Power => "(?**?)",
            },
            5..8 => self.pick(&[
                "(?+1)", "(?+1)", "(?+1)", "(?-1)", "(?-1)", "(2*?)", "(0..2)", "(?+$)", "(?*$)",
                "($*?)", "(?/2)", "(?\\2)", "(1..?)", "($..2)",
            ]),
            _ => self.pick(&[
                "f(?)", "f(?)", "-f(?)", "(?,)", "(?,?)", "-(?,?)", "(?;?)", "(?;?)", "(1;2)",
            ]),
        };
        pattern.replace('$', &value)
    }

    fn term(&mut self) -> String {
        if !self.one_in(self.plainness) {
            return self.simple_term();
        }
        if self.one_in(12) {
            // An operation, and one that may seem to undo it.
            let (pair, operand) =
                (self.pick(&[["+", "-"], ["-", "+"], ["*", "/"], ["/", "*"]]), self.operand());
            return format!(
                "(({} {} {operand}) {} {operand})",
                self.simple_term(),
                pair[0],
                pair[1]
            );
        }
        let pattern = self.compound();
        let operand = |this: &mut Self| match this.rng.u8(..10) {
            0 | 1 => {
                let inner = this.compound();
                this.filled(&inner, Self::simple_term)
            }
            2..5 => this.value(),
            _ => this.simple_term(),
        };
        self.filled(&pattern, operand).replace('!', "?")
    }

    fn atom(&mut self) -> String {
        let predicate = self.pick(&self.predicates.clone());
        self.filled(&predicate, Self::term)
    }

    fn over_v(&mut self) -> String {
        self.pick(&self.predicates.clone()).replace('?', "V")
    }

    fn sign(&mut self) -> &'static str {
        self.pick(&["", "", "", "", "not ", "not ", "not not "])
    }

    fn relation(&mut self) -> &'static str {
        self.pick(&RELATIONS).symbol()
    }

    /// `text`, and now and then a second one that is the same, or nearly.
    fn with_twin(&mut self, text: String, separator: &str) -> String {
        match self.rng.u8(..16) {
            0 => format!("{text}{separator}{text}"),
            1 | 2 => format!("{text}{separator}{}", with_other_token(self.rng, &text)),
            _ => text,
        }
    }

    fn literal(&mut self) -> String {
        let core = match self.rng.u8(..24) {
            10 | 11 => {
                let (pattern, relation) = (self.compound(), self.relation());
                let left = self.filled(&pattern, Self::simple_term).replace('!', "?");
                let right = match self.rng.u8(..3) {
                    0 => left.clone(),
                    1 => with_other_token(self.rng, &left),
                    _ => self.filled(&pattern, Self::simple_term).replace('!', "?"),
                };
                format!("{left} {relation} {right}")
            }
            0..6 => format!("{} {} {}", self.term(), self.relation(), self.term()),
            6 => format!(
                "{} {} {} {} {}",
                self.term(),
                self.relation(),
                self.term(),
                self.relation(),
                self.term()
            ),
            7 => self.pick(&["#true", "#false"]).to_owned(),
            8 | 9 => self
                .pick(&self.predicates.clone())
                .replacen('?', "_", 1)
                .replace('?', &self.simple_term()),
            12 => {
                let (predicate, one, other) =
                    (self.pick(&self.predicates.clone()), self.simple_term(), self.simple_term());
                match predicate.split_once('(') {
                    Some((name, rest)) => format!(
                        "{name}({};{}",
                        rest.trim_end_matches(')').replace('?', &one),
                        rest.replace('?', &other)
                    ),
                    None => predicate,
                }
            }
            _ => self.atom(),
        };
        format!("{}{core}", self.sign())
    }

    /// A literal over `variables`.
    pub(super) fn test_of<'v>(&mut self, variables: impl Iterator<Item = &'v str>) -> String {
        self.scope.extend(variables.map(str::to_owned));
        self.literal()
    }

    /// What binds `name`.
    fn binder(&mut self, name: &str) -> String {
        let with_arguments: Vec<_> =
            self.predicates.iter().filter(|it| it.contains('?')).cloned().collect();
        match self.rng.u8(..16) {
            0 => format!("{name} = {}", self.term()),
            1 => format!("{name} = {}..{}", self.rng.i8(-1..=1), self.rng.i8(0..=2)),
            2 if self.one_in(2) => {
                format!("{} < {name} <= {}", self.rng.i8(-2..=1), self.rng.i8(0..=2))
            }
            2 | 3 if name != "V" => format!("{name} = {}", self.braces(false)),
            4 if self.one_in(2) => {
                let (pattern, term) =
                    (self.pick(&["?", "?", "?+1", "2*?", "-?", "f(?)"]), self.term());
                format!("{term} = {}", pattern.replace('?', name))
            }
            _ if with_arguments.is_empty() => format!("{name} = {}", self.value()),
            _ => {
                let (predicate, own) = (self.pick(&with_arguments), self.rng.usize(..2));
                let (own, mut at) = (own % predicate.matches('?').count(), 0..);
                let argument =
                    if self.one_in(8) { self.pick(&["?+1", "-?", "2*?", "f(?)"]) } else { "?" };
                self.filled(&predicate, |this| match at.next() == Some(own) {
                    true => argument.replace('?', name),
                    false if this.one_in(4) => "_".to_owned(),
                    false => this.simple_term(),
                })
            }
        }
    }

    fn formula(&mut self, depth: u8, is_head: bool) -> String {
        if depth == 0 || self.form <= Form::HtLiteral {
            return if is_head && !self.one_in(5) { self.atom() } else { self.literal() };
        }
        let kinds = if self.form == Form::Theory { 10 } else { 6 };
        let operand = |this: &mut Self| {
            let depth = this.rng.u8(..depth);
            this.formula(depth, is_head)
        };
        let core = match self.rng.u8(..kinds) {
            0 | 1 => format!("({} and {})", operand(self), operand(self)),
            2..6 => format!("({} or {})", operand(self), operand(self)),
            6 => format!(
                "({} {} {})",
                self.literal(),
                self.pick(&["->", "->", "<->"]),
                operand(self)
            ),
            7 | 8 if !is_head => {
                format!("exists V ({} and {})", self.binder("V"), self.within("V", operand))
            }
            _ => format!("forall V ({} -> {})", self.binder("V"), self.within("V", operand)),
        };
        format!("{}{core}", self.pick(&["", "", "", "not "]))
    }

    /// `front : condition`, with a local variable or without.
    fn element(&mut self, front: impl FnOnce(&mut Self) -> String) -> String {
        if self.one_in(4) {
            return format!("{} : {}", front(self), self.formula(1, false));
        }
        let binder = self.binder("V");
        self.within("V", |this| {
            let tests = this.list(&[0, 0, 1], "", |this| format!(", {}", this.formula(1, false)));
            format!("{} : {binder}{tests}", front(this))
        })
    }

    fn braces(&mut self, is_head: bool) -> String {
        let kind = if is_head && !self.one_in(3) {
            AggregateFunction::Braces
        } else {
            self.pick(&FUNCTIONS)
        };
        let elements =
            self.list(&[0, 1, 1, 1, 1, 1, 1, 2, 2, 2], "; ", |this| match (kind, is_head) {
                (AggregateFunction::Braces, true) if this.one_in(2) => this.atom(),
                (AggregateFunction::Braces, _) if this.one_in(4) => {
                    format!("{} : {}", this.over_v(), this.over_v())
                }
                (_, false) if kind != AggregateFunction::Braces && this.one_in(3) => {
                    format!(
                        "{} : {}",
                        this.pick(&["V", "V", "V", "1,V", "1", "V,V"]),
                        this.over_v()
                    )
                }
                (AggregateFunction::Braces, false) if this.one_in(3) => this.literal(),
                (AggregateFunction::Braces, true) => this.element(Self::atom),
                (AggregateFunction::Braces, false) => {
                    this.element(|this| format!("{}{}", this.sign(), this.atom()))
                }
                (_, true) => this.element(|this| format!("{} : {}", this.term(), this.atom())),
                (_, false) if this.one_in(4) => {
                    this.element(|this| format!("{},{}", this.value(), this.simple_term()))
                }
                (_, false) => this.element(|this| this.list(&[1, 1, 1, 2], ",", Self::term)),
            });
        let elements = if elements.is_empty() { elements } else { self.with_twin(elements, "; ") };
        format!("{}{{ {elements} }}", kind.keyword())
    }

    fn aggregate(&mut self, is_head: bool) -> String {
        let guards =
            self.pick(if is_head { &[0, 0, 0, 1, 2, 3] } else { &[0, 1, 1, 2, 2, 2, 2, 3] });
        let bound = |this: &mut Self| {
            if this.one_in(3) {
                this.term()
            } else {
                this.pick(&["0", "0", "1", "1", "2", "2", "3", "-1"]).to_owned()
            }
        };
        let left = if guards & 1 == 0 {
            String::new()
        } else {
            format!("{} {} ", bound(self), self.relation())
        };
        let right = if guards & 2 == 0 {
            String::new()
        } else {
            format!(" {} {}", self.relation(), bound(self))
        };
        format!("{left}{}{right}", self.braces(is_head))
    }

    /// Gives `finish` a body, whose variables are then in scope.
    fn with_body(&mut self, finish: impl FnOnce(&mut Self, &str) -> String) -> String {
        let (outer, mut items) = (self.scope.len(), Vec::new());
        for name in &["X", "Y"][..self.pick(&[0, 1, 1, 1, 1, 2, 2])] {
            items.push(self.binder(name));
            self.scope.push((*name).to_owned());
        }
        for _ in 0..self.pick(&[0, 1, 1, 1, 2]).max(usize::from(items.is_empty())) {
            let item = match self.rng.u8(..10) {
                0..3 => format!("{}{}", self.sign(), self.aggregate(false)),
                3 => format!("({})", self.element(Self::literal)),
                _ => self.formula(2, false),
            };
            items.push(self.with_twin(item, ", "));
        }
        self.rng.shuffle(&mut items);
        let text = finish(self, &items.join(", "));
        self.scope.truncate(outer);
        text
    }

    fn head(&mut self) -> String {
        match self.rng.u8(..16) {
            0 | 1 => String::new(),
            2..5 => self.aggregate(true),
            5 | 6 => format!("{} | {}", self.atom(), self.formula(1, true)),
            7 => self.element(Self::atom),
            13 => self.literal(),
            8 | 9 => self.formula(2, true),
            // A predicate that no body has shows all that the rule derives.
            10..13 => format!("h({})", self.list(&[1, 1, 2], ",", Self::term)),
            _ => self.atom(),
        }
    }

    pub(super) fn statement(&mut self) -> String {
        if self.one_in(12) {
            return format!("{}.", if self.one_in(2) { self.atom() } else { self.aggregate(true) });
        }
        if !self.one_in(4) {
            return self.with_body(|this, body| format!("{} :- {body}.", this.head()));
        }
        let predicate = self.pick(&self.predicates.clone());
        let signature = format!(
            "{}/{}",
            predicate.split('(').next().unwrap_or_default(),
            predicate.matches('?').count()
        );
        let pattern = match self.pick(&DIRECTIVES) {
            Directive::Show if self.one_in(6) => return format!("#show {}.", self.term()),
            Directive::Show if self.one_in(3) => format!("#show {predicate} : $."),
            Directive::Show => "#show ? : $.".to_owned(),
            Directive::ShowSignature if self.one_in(3) => return "#show.".to_owned(),
            Directive::ShowSignature => return format!("#show {signature}."),
            // A script has no meaning to judge, so weak constraints get its share.
            Directive::Minimize | Directive::Script => self
                .pick(&[
                    ":~ $. [?]",
                    ":~ $. [1,?]",
                    ":~ $. [?@?]",
                    ":~ $. [?@1,?]",
                    "#maximize{ ?,? : $ }.",
                ])
                .to_owned(),
            Directive::External => {
                let value = self.pick(&["", " [true]", " [true]", " [false]", " [free]"]);
                let (condition, test) = (self.binder("X"), self.sign());
                if self.one_in(3) {
                    return format!("#external x.{value}\n{} :- {test}x.", self.atom());
                }
                return format!(
                    "#external x(X) : {condition}.{value}\nh(X) :- {condition}, {test}x(X)."
                );
            }
            Directive::Heuristic => {
                format!("#heuristic {predicate} : $. [?@1,{}]", self.pick(&["sign", "level"]))
            }
            Directive::Edge => "#edge (?,?) : $.".to_owned(),
            Directive::Project => format!("#project {predicate} : $."),
            Directive::Declaration => {
                return format!("{} {signature}.", self.pick(&["#defined", "#project"]));
            }
        };
        self.with_body(|this, body| this.filled(&pattern, Self::term).replace('$', body))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;
    use crate::ir::{Context, Expr, Term};
    use crate::syntax::{Dialect, Source, read};

    fn kind_of_term(term: Term<'_>) -> String {
        match term {
            Term::Operation(operator, _) => return format!("{operator:?}"),
            Term::Number(number) => {
                ["negative", "zero", "positive"][(number.signum() + 1) as usize]
            }
            Term::String(_) => "string",
            Term::Function(..) => "function",
            Term::NegatedFunction(..) => "negated function",
            Term::Tuple(_) => "tuple",
            Term::NegatedTuple(_) => "negated tuple",
            Term::Infimum => "#inf",
            Term::Supremum => "#sup",
            Term::Variable(_) => "variable",
            Term::Pool(_) => "pool",
            Term::Anonymous => "_",
            Term::Call(..) | Term::Theory(_) | Term::TheorySymbol(_) => "not generated",
        }
        .to_owned()
    }

    /// The kind of `expr`, and the place that its terms are in.
    fn kind_of_expr(expr: Expr<'_>) -> (String, &'static str) {
        let kind = match expr {
            Expr::Comparison(_, links) => return (format!("{:?}", links[0].0), "comparison"),
            Expr::Aggregate { function, .. } => return (format!("{function:?}"), "guard"),
            Expr::Directive(directive, _) => return (format!("{directive:?}"), "directive"),
            Expr::Element { .. } => return ("element".to_owned(), "tuple"),
            Expr::Pattern(_) => return ("pattern".to_owned(), "atom"),
            Expr::True => "#true",
            Expr::False => "#false",
            Expr::Atom(_) => "atom",
            Expr::Not(_) => "not",
            Expr::And(_) => "and",
            Expr::Or(_) => "or",
            Expr::Implies(..) => "->",
            Expr::Iff(..) => "<->",
            Expr::Conditional(..) => ":",
            Expr::Exists(..) => "exists",
            Expr::Forall(..) => "forall",
            Expr::TheoryAtom { .. } => "not generated",
        };
        (kind.to_owned(), "")
    }

    #[test]
    fn each_construct_comes_in_each_place() {
        let (mut rng, mut counts) = (Rng::with_seed(0), BTreeMap::<_, BTreeMap<_, usize>>::new());
        let mut count =
            |place, kind| *counts.entry(place).or_default().entry(kind).or_default() += 1;
        let mut unread = 0;
        for _ in 0..12_000 {
            let (mut cx, text) = (Context::new(), Writer::new(&mut rng, Form::Theory).program());
            let Ok(input) = read(&mut cx, [Source::new("", text).dialect(Dialect::Clingo)], None)
            else {
                unread += 1;
                continue;
            };
            for rule in input.program.iter().map(|rule| cx.get(rule)) {
                for (side, roots) in [("head", rule.head()), ("body", rule.body())] {
                    for expr in cx.subexpressions(roots.iter().copied()) {
                        let (kind, place) = kind_of_expr(cx.get(expr));
                        count(side, kind);
                        let terms = cx.get(expr).terms().flat_map(|term| cx.subterms(term));
                        terms.for_each(|term| count(place, kind_of_term(cx.get(term))));
                    }
                }
            }
        }
        let kinds = |place| counts[place].values().filter(|&&count| count >= 2).count();
        // 13 operators and 13 other terms; 13 formulas, 6 relations, 6 functions and 8 directives.
        let places = ["atom", "comparison", "guard", "tuple", "directive", "body", "head"];
        assert_eq!(places.map(kinds), [26, 26, 26, 26, 26, 25, 33], "{counts:#?}");
        assert!(unread < 600, "{unread} texts cannot be read");
    }
}
