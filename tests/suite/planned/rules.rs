//! Random rules that are large enough for a rewrite to pay, and that read each other's heads.

use fastrand::Rng;

const INPUTS: &[(&str, usize)] = &[("d", 1), ("e", 2), ("e", 2), ("f", 2)];
const GUESSED: &[(&str, usize)] = &[("a", 1), ("p", 2), ("p", 2)];
/// In a stratified program each may negate those before it.
const DERIVED: &[(&str, usize)] = &[("r", 1), ("h", 1), ("s", 0)];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Family {
    /// Joins, pairs and quantifiers over guessed atoms.
    Guessing,
    /// Short rules that read each other, under `not` and in premises too.
    Recursive,
    /// Recursive rules whose tests read only lower strata.
    Stratified,
}

pub(super) struct Generator {
    rng: Rng,
    family: Family,
    variables: usize,
    /// The predicates that a test may read.
    readable: Vec<(&'static str, usize)>,
}

impl Generator {
    pub(super) fn new(family: Family, seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), family, variables: 0, readable: Vec::new() }
    }

    /// Facts over 1 to 3, guesses, and one to three rules.
    pub(super) fn program(&mut self) -> String {
        let mut text = "d(1..2). ".to_owned();
        for (x, y) in (1..=3).flat_map(|x| (1..=3).map(move |y| (x, y))) {
            for name in ["e", "f"].into_iter().filter(|_| self.rng.u8(..5) < 2) {
                text += &format!("{name}({x},{y}). ");
            }
        }
        text += match self.family {
            Family::Guessing => "{ a(1..2); p(1..2,1); p(1,2) }.\n",
            Family::Recursive => "\n",
            Family::Stratified => "r(1). h(2).\n",
        };
        for _ in 0..self.rng.usize(1..=2) + usize::from(self.family == Family::Recursive) {
            let rule = std::iter::repeat_with(|| self.rule()).find(|rule| rule.len() < 220);
            text += &rule.unwrap();
        }
        text
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    fn fresh(&mut self) -> String {
        self.variables += 1;
        format!("X{}", self.variables)
    }

    fn rule(&mut self) -> String {
        let stratum = self.rng.usize(..if self.family == Family::Stratified { 2 } else { 3 });
        self.readable = match self.family {
            Family::Guessing => [INPUTS, GUESSED, GUESSED, &DERIVED[..1]].concat(),
            Family::Recursive => [&INPUTS[..2], DERIVED, DERIVED].concat(),
            Family::Stratified => [INPUTS, &DERIVED[..stratum]].concat(),
        };
        let (x, y) = (self.fresh(), self.fresh());
        let (name, arity) = DERIVED[stratum];
        let mut head = if arity == 0 { name.to_owned() } else { format!("{name}({y})") };
        let (mut scope, mut body) = (vec![y.clone(), x.clone()], Vec::new());
        match (self.family, self.rng.u8(..12)) {
            (Family::Stratified, _) => {
                body.push(format!("{name}({x}), d({y}), ({x} != {y} or d({x}))"))
            }
            (Family::Recursive, _) => {
                scope.truncate(1);
                // A loop through `not` turns positive only if its other links are positive already.
                let link = match self.rng.u8(..4) {
                    0 => self.pick(&["r(@)", "h(@)", "s"]).replace('@', &y),
                    1 => format!(
                        "not exists {x} (d({x}) and not {})",
                        self.pick(&["r(@)", "h(@)"]).replace('@', &x)
                    ),
                    _ => String::new(),
                };
                if !link.is_empty() {
                    return format!("{head} :- d({y}), {link}.\n");
                }
                body.push(format!("d({y})"));
            }
            (_, 0) => {
                let tests =
                    [(); 3].map(|()| format!("({} or not a({x}))", self.literal(&scope[1..])));
                return format!("#project a({x}) : {}.\n", tests.join(", "));
            }
            (_, kind) => {
                body.push(format!("e({x},{y})"));
                body.extend((kind % 2 == 0).then(|| self.pair(&scope)));
                head = if kind < 7 { String::new() } else { head };
            }
        }
        for _ in 0..self.rng.usize(1..=2) {
            let depth = self.rng.u8(1..=2) + u8::from(self.family == Family::Stratified);
            body.push(self.formula(&scope, depth));
        }
        format!("{head} :- {}.\n", body.join(", "))
    }

    fn term(&mut self, scope: &[String]) -> String {
        // The innermost variables are the likeliest.
        let variable =
            scope[self.rng.usize(..scope.len()).max(self.rng.usize(..scope.len()))].clone();
        match self.rng.u8(..24) {
            0 => format!("{variable}+1"),
            1 => format!("2/({variable}-1)"),
            2 => "1".to_owned(),
            _ => variable,
        }
    }

    fn atom(&mut self, scope: &[String]) -> String {
        let (name, arity) = self.readable[self.rng.usize(..self.readable.len())];
        let arguments: Vec<_> = (0..arity).map(|_| self.term(scope)).collect();
        if arity == 0 { name.to_owned() } else { format!("{name}({})", arguments.join(",")) }
    }

    fn literal(&mut self, scope: &[String]) -> String {
        match self.rng.u8(..8) {
            0 | 1 => {
                let relation = self.pick(&["<", "<=", "!=", "="]);
                format!("{} {relation} {}", self.pick(scope), self.term(scope))
            }
            2..=4 => format!("not {}", self.atom(scope)),
            _ => self.atom(scope),
        }
    }

    /// Two copies of some literals that differ in one variable, or nearly so.
    fn pair(&mut self, scope: &[String]) -> String {
        let ([u, v, w], key) = ([(); 3].map(|()| self.fresh()), self.pick(scope));
        let name = self.pick(&["p", "p", "e"]);
        let mut copy = format!("{name}(@,{key})");
        if self.rng.u8(..4) == 0 {
            copy = format!("{copy} and {}", self.literal(&["@".to_owned()]));
        }
        let counted = self.pick(&["@", "@", "@", "(@,#)", "@+#"]).replace('#', &key);
        let [first, second] = [&u, &v].map(|it| (copy.replace('@', it), counted.replace('@', it)));
        let relation = self.pick(&["<", "!=", "!=", "<="]);
        let mut parts = vec![first.0, second.0, format!("{} {relation} {}", first.1, second.1)];
        // One copy gets a literal more, and the other one that a substitution turns into a repeat.
        if self.rng.u8(..3) == 0 {
            parts.push(self.literal(std::slice::from_ref(&v)));
            parts.push(format!("{name}({w},{key}) and {w} = {u}"));
        }
        format!("({})", parts.join(" and "))
    }

    /// A new variable, the scope with it, and a conjunction that binds it and tests it.
    fn block(&mut self, scope: &[String], depth: u8) -> (String, Vec<String>, String) {
        let (variable, old) = (self.fresh(), self.pick(scope));
        let binders = ["d(@)", "d(@)", "e(#,@)", "f(@,#)", "(e(#,@) or f(#,@))", "(d(@) or @ = #)"];
        let binder = self.pick(&binders).replace('@', &variable).replace('#', &old);
        let scope = [scope, std::slice::from_ref(&variable)].concat();
        let tests: Vec<_> =
            (0..self.rng.usize(1..=2)).map(|_| self.formula(&scope, depth)).collect();
        (variable, scope, format!("{binder} and {}", tests.join(" and ")))
    }

    fn formula(&mut self, scope: &[String], depth: u8) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.literal(scope) };
        let negations = "not ".repeat(self.pick(&[0, 0, 0, 1, 2]));
        match self.rng.u8(..16) {
            0 | 1 => self.literal(scope),
            2..=4 => format!("({} or {})", self.formula(scope, depth), self.formula(scope, depth)),
            5 => format!("not ({} and {})", self.formula(scope, depth), self.literal(scope)),
            6..=10 => {
                let (variable, _, block) = self.block(scope, depth);
                format!(
                    "{}exists {variable} ({block})",
                    self.pick(&["", "not ", "not ", "not not "])
                )
            }
            11..=13 => {
                let (variable, inner, block) = self.block(scope, depth);
                let conclusion = [self.formula(&inner, depth), self.literal(&inner)];
                let conclusion = conclusion.join(self.pick(&[" and ", " or "]));
                format!("{negations}forall {variable} ({block} -> {conclusion})")
            }
            _ => {
                let (variable, _, block) = self.block(scope, depth);
                let bound = self.pick(&[">= 1", "> 1", "<= 1", "= 1", "!= 1"]);
                format!("{negations}#count{{ {variable} : {block} }} {bound}")
            }
        }
    }
}
