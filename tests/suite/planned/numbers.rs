//! Random rules about orders, distances and totals, over integers and other values.

use fastrand::Rng;

/// The values have gaps, and some are no integers.
const VALUES: &[&str] = &["0", "1", "1", "2", "2", "3", "3", "5", "-1", "m", "#sup"];
const ORDERS: &[&str] = &["<", "<=", ">", ">="];
const RELATIONS: &[&str] = &["<", "<=", ">", ">=", "=", "!="];

/// Tests of X and Y. Each `@` is an order, `~` any relation, `$` a small bound, and `p` or `q` any atom of that arity.
const TESTS: &[&str] = &[
    "p(U) and U @ X",
    "p(U) and not U+1 @ X",
    "p(U) and U+Y @ X",
    "q(U,Y) and X @ U",
    "q(U,V) and (U,V) @ (X,Y)",
    "q(U,V) and p(V) and U @ X-1",
    "p(U) and e(U,V) and V @ Y",
    "t(U) and U @ X",
    "p(U) and |X-U| ~ $",
    "q(U,V) and |X-U| + |Y-V| ~ $",
    "q(U,V) and |X-U| * |V-Y| ~ $",
    "q(U,V) and (X-U)*(X-U) + (Y-V)**2 ~ $",
    "p(U) and |X-U| ~ Y",
    "q(U,V) and |X-U| = |Y-V|",
    "p(U) and X @ U and U @ X+$",
    "p(U) and X <= U < X+Y",
    "q(U,V) and U < X+Y and X @ U+V",
    "p(U) and U-X = $",
    "p(U) and U+X = Y",
    "p(U) and p(X-U)",
    "p(U) and U = $ and (U = 1 and p(V) or U ~ 2 and V = X) and V+U ~ Y",
    "p(U) and p(X+1) and not (p(X+1) <-> p(U))",
    "U = #count{ W : q(W,X) } and U ~ Y and U ~ $",
    "U = #sum{ W : p(W), W < m } and (U < X or U > 2)",
];

/// Whole rules.
const RULES: &[&str] = &[
    ":- q(X,Y), q(U,V), X < U, (|X-U| = |Y-V| and X ~ 2 or X-U = Y-V).",
    ":- q(X,Y), q(U,V), (X != U and X+Y = V+U).",
    "h(X) :- d(X), (p(U) and X <= U < X+2), Z = 0..0.",
    ":- p(X), (p(U) and U < X+1), X < U+2, Z = 0..0.",
    "h(X) :- p(X), forall U (p(U) -> X @ U).",
    "h(X) :- d(X), forall U (d(U) and U @ X -> not p(U)).",
    "h(X) :- d(X), forall U (d(U) and U @ X -> p(U)).",
];

pub(super) struct Generator(Rng);

impl Generator {
    pub(super) fn new(seed: u64) -> Self {
        Self(Rng::with_seed(seed))
    }

    /// Facts, guesses over them, and one or two rules. If they are to be `plain`, clingo reads most of them.
    pub(super) fn program(&mut self, is_plain: bool) -> String {
        let mut text = self.facts(&["d", "d", "d"], &["e", "e", "e"]);
        text += "{ a(X) : d(X) }. { b(X,Y) } :- e(X,Y). t(S) :- S = #sum{ X : a(X), X < m }.\n";
        for _ in 0..self.0.usize(1..=2) {
            let rule = self.rule(is_plain);
            text += &self.filled(&rule);
        }
        text
    }

    /// Facts that the planner has not seen, for guessed predicates too.
    pub(super) fn more_facts(&mut self) -> String {
        self.facts(&["a", "d"], &["b"])
    }

    fn facts(&mut self, unary: &[&str], binary: &[&str]) -> String {
        let mut text = String::new();
        for name in unary {
            text += &format!("{name}({}). ", self.pick(VALUES));
        }
        for name in binary {
            text += &format!("{name}({},{}). ", self.pick(VALUES), self.pick(VALUES));
        }
        text
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.0.usize(..choices.len())]
    }

    fn rule(&mut self, is_plain: bool) -> String {
        if self.0.u8(..5) == 0 {
            return self.pick(RULES).to_owned();
        }
        // A chain has many parts, and so gets more than its share.
        let tests = if self.0.u8(..3) == 0 { &TESTS[..8] } else { TESTS };
        let (head, test) = (self.pick(&["h(X)", "h(X)", "#show (X,Y)", ""]), self.pick(tests));
        let neck = if head.starts_with('#') { ":" } else { ":-" };
        let variables = if test.contains('V') { "U V" } else { "U" };
        let test = match (is_plain, self.0.u8(..5)) {
            (true, 0) if !test.contains('#') && !test.contains(" or ") && !test.contains("<->") => {
                format!("#false : {}", test.replace(" and ", ", "))
            }
            (true, _) if !test.contains(" or ") => test.replace(" and ", ", "),
            (_, 0) => format!("({test})"),
            (_, 1) => format!("exists {variables} ({test})"),
            (_, 2) if !test.contains('#') => format!("#count{{ U : ({test}) }} ~ 1"),
            _ => format!("not exists {variables} ({test})"),
        };
        format!("{head} {neck} {}, {test}.", self.pick(&["q(X,Y)", "q(X,Y)", "p(X), d(Y)"]))
    }

    fn filled(&mut self, template: &str) -> String {
        let (mut text, mut rest) = (String::new(), template.chars().peekable());
        while let Some(next) = rest.next() {
            match (next, rest.peek()) {
                ('@', _) => text += self.pick(ORDERS),
                ('~', _) => text += self.pick(&[RELATIONS, &["=", "<="]].concat()),
                ('$', _) => text += self.pick(&["0", "1", "1", "2", "m"]),
                ('p', Some('(')) => text += self.pick(&["a", "a", "a", "d", "h"]),
                ('q', Some('(')) => text += self.pick(&["b", "b", "e"]),
                _ => text.push(next),
            }
        }
        text + "\n"
    }
}
