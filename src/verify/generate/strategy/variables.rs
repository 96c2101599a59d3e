//! Random safe rules with variables, over so few predicates that their instances can be enumerated.

use fastrand::Rng;

use super::tree::{Connective, Draft, Rule, Tree};
use crate::ir::{AggregateFunction, Relation};

/// A `?` is the place of a term. Over two values, each vocabulary has at most six atoms.
const VOCABULARIES: [&[&str]; 6] = [
    &["p(?)", "q(?)", "r(?)"],
    &["p(?)", "q(?)", "a"],
    &["p(?)", "e(?,?)"],
    &["p(?)", "-p(?)", "a"],
    &["p(?)", "q(f(?))", "a"],
    &["p(?)", "q(c,(?,))", "r(?)"],
];
const NAMES: &[&str] = &["X", "Y", "Z"];

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Head,
    Body,
    /// Left of an arrow, or in a condition: clingo has no way to say `forall` or an aggregate there.
    Premise,
}

struct Generator<'a> {
    rng: &'a mut Rng,
    predicates: &'static [&'static str],
    is_nested: bool,
    /// `_` is unsafe wherever it may end up in a head, or left of a `:`.
    allows_anonymous: bool,
    scope: Vec<&'static str>,
    /// The atoms of the current rule.
    used: Vec<Tree>,
}

pub(super) fn program(rng: &mut Rng, is_nested: bool, most_rules: usize) -> Draft {
    let predicates = VOCABULARIES[rng.usize(..VOCABULARIES.len())];
    let count = if rng.u8(..4) == 0 { most_rules } else { 1 };
    let mut generator = Generator {
        rng,
        predicates,
        is_nested,
        allows_anonymous: false,
        scope: Vec::new(),
        used: Vec::new(),
    };
    Draft { rules: (0..count).map(|_| generator.rule()).collect(), ..Draft::default() }
}

impl Generator<'_> {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn rule(&mut self) -> Rule {
        self.scope.clear();
        self.used.clear();
        if self.is_nested && self.rng.u8(..3) == 0 {
            return self.typical_rule();
        }
        let mut body = Vec::new();
        for name in &NAMES[..self.pick(&[1, 1, 1, 2, 2])] {
            self.scope.push(name);
            body.push(self.binder(name));
        }
        // The head comes before the tests, so that they are the ones to repeat an atom.
        let depth = if self.is_nested { self.pick(&[1, 1, 2]) } else { 0 };
        let head_depth = depth.min(self.pick(&[0, 0, 0, 1, 2]));
        let head = match self.rng.u8(..12) {
            0 => Vec::new(),
            1 => vec![self.choice()],
            2 | 3 => {
                vec![self.formula(Place::Head, head_depth), self.formula(Place::Head, head_depth)]
            }
            _ if head_depth == 0 => vec![self.atom(None)],
            _ => vec![self.formula(Place::Head, head_depth)],
        };
        self.allows_anonymous = true;
        let tests = self.pick(&[0, 1, 1, 1, 1, 1, 1, 2]);
        body.extend((0..tests).map(|_| self.formula(Place::Body, depth)));
        self.allows_anonymous = false;
        self.rng.shuffle(&mut body);
        [head, body]
    }

    /// `h(X) :- n(X), φ`, with one connective in φ. It is the commonest rule, and hides no fault.
    fn typical_rule(&mut self) -> Rule {
        self.scope.push("X");
        let [binder, head] = [(); 2].map(|()| self.atom(Some("X")));
        let test = match self.rng.u8(..6) {
            0 => self.formula(Place::Body, 1),
            1 => self.quantified(Connective::Forall, Connective::Implies, Place::Body, 0),
            2 => Tree::Node(Connective::And, vec![self.literal(), self.literal()]).negated(1),
            _ => Tree::Node(Connective::Or, vec![self.literal(), self.literal()]),
        };
        [vec![head], vec![binder, test]]
    }

    /// What makes `name` safe.
    fn binder(&mut self, name: &'static str) -> Tree {
        if self.is_nested && self.rng.u8(..5) == 0 {
            Tree::Node(Connective::Or, vec![self.atom(Some(name)), self.atom(Some(name))])
        } else {
            self.atom(Some(name))
        }
    }

    fn term(&mut self) -> &'static str {
        if self.rng.u8(..8) == 0 { self.pick(&["1", "2"]) } else { self.pick(&self.scope.clone()) }
    }

    /// Mostly a new one, since a rule that repeats its atoms tends to say nothing.
    fn atom(&mut self, holding: Option<&'static str>) -> Tree {
        let mut atom = self.any_atom(holding);
        for _ in 0..4 {
            if self.used.contains(&atom) {
                atom = self.any_atom(holding);
            }
        }
        self.used.push(atom.clone());
        atom
    }

    fn any_atom(&mut self, holding: Option<&'static str>) -> Tree {
        let fits = |atom: &&str| atom.contains('?') || holding.is_none();
        let atom = self.pick(&self.predicates.iter().copied().filter(fits).collect::<Vec<_>>());
        let mut arguments: Vec<_> = atom.matches('?').map(|_| self.term()).collect();
        let is_anonymous = self.allows_anonymous && !atom.starts_with('-') && self.rng.u8(..6) == 0;
        if let Some(special) = holding.or(is_anonymous.then_some("_"))
            && !arguments.is_empty()
        {
            let position = self.rng.usize(..arguments.len());
            arguments[position] = special;
        }
        let fill = |text: String, argument| text.replacen('?', argument, 1);
        Tree::Leaf(arguments.into_iter().fold(atom.to_owned(), fill))
    }

    fn comparison(&mut self) -> Tree {
        let mut text = self.term().to_owned();
        for _ in 0..self.pick(&[1, 1, 1, 2]) {
            let relation = self.pick(&["=", "!=", "<", "<=", ">", ">="]);
            let arithmetic = self.pick(&["", "", "", "", "+1", "-1", "*2"]);
            text = format!("{text} {relation} {}{arithmetic}", self.term());
        }
        Tree::Leaf(text).negated(self.pick(&[0, 0, 0, 0, 1]))
    }

    fn literal(&mut self) -> Tree {
        if self.rng.u8(..6) == 0 {
            return self.comparison();
        }
        self.atom(None).negated(self.pick(&[0, 0, 0, 0, 1, 1, 2]))
    }

    fn formula(&mut self, place: Place, depth: u8) -> Tree {
        let Some(below) = depth.checked_sub(1) else {
            return match (self.rng.u8(..16), place) {
                (0 | 1, Place::Body) => self.aggregate(),
                (2, Place::Body) => self.conditional(),
                _ => self.literal(),
            };
        };
        let node = |connective, places: [Place; 2], this: &mut Self| {
            Tree::Node(connective, places.map(|place| this.formula(place, below)).into())
        };
        match (self.rng.u8(..18), place) {
            (0..2, _) => node(Connective::And, [place; 2], self),
            (2..6 | 16.., _) => node(Connective::Or, [place; 2], self),
            (6, Place::Head | Place::Body) => {
                self.within(&[], |this| node(Connective::Implies, [Place::Premise, place], this))
            }
            (7, Place::Head | Place::Body) => self.within(&[], |this| {
                Tree::Node(Connective::Iff, vec![this.literal(), this.literal()])
            }),
            (8, _) => self
                .formula(if place == Place::Head { Place::Body } else { place }, depth)
                .negated(1),
            (9..12, Place::Body | Place::Premise) => {
                let exists = self.quantified(Connective::Exists, Connective::And, place, below);
                exists.negated(self.pick(&[0, 0, 1]))
            }
            (12..14, Place::Head | Place::Body) => {
                self.quantified(Connective::Forall, Connective::Implies, place, below)
            }
            _ => self.formula(place, 0),
        }
    }

    /// Builds with `names` in scope, where they are the likeliest terms, and with no `_`.
    fn within(&mut self, names: &[&'static str], build: impl FnOnce(&mut Self) -> Tree) -> Tree {
        let (outer, allowed) = (self.scope.len(), std::mem::take(&mut self.allows_anonymous));
        self.scope.extend(names.repeat(2));
        let tree = build(self);
        self.scope.truncate(outer);
        self.allows_anonymous = allowed;
        tree
    }

    /// The variables may shadow some that are in scope.
    fn quantified(
        &mut self,
        quantifier: fn(&'static [&'static str]) -> Connective,
        link: Connective,
        place: Place,
        depth: u8,
    ) -> Tree {
        let names = self.pick(&[&NAMES[..1], &NAMES[..1], &NAMES[1..2], &NAMES[2..], &NAMES[1..]]);
        self.within(names, |this| {
            let binders = names.iter().map(|name| this.binder(name)).collect();
            let operands = vec![Tree::Node(Connective::And, binders), this.formula(place, depth)];
            Tree::Node(quantifier(names), vec![Tree::Node(link, operands)])
        })
    }

    /// What makes the local `V` safe, and a test.
    fn condition(&mut self) -> Vec<Tree> {
        vec![self.binder("V"), self.formula(Place::Premise, u8::from(self.is_nested))]
    }

    fn conditional(&mut self) -> Tree {
        self.within(&["V"], |this| {
            Tree::Node(Connective::Conditional, [vec![this.literal()], this.condition()].concat())
        })
    }

    fn choice(&mut self) -> Tree {
        if self.rng.bool() {
            return Tree::Node(Connective::Choice, vec![self.atom(None)]);
        }
        self.within(&["V"], |this| {
            Tree::Node(Connective::Choice, [vec![this.atom(None)], this.condition()].concat())
        })
    }

    fn aggregate(&mut self) -> Tree {
        use AggregateFunction::{Count, Max, Min, Sum};
        let function = self.pick(&[Count, Count, Count, Sum, Min, Max]);
        let relation =
            self.pick(&[Relation::Equal, Relation::NotEqual, Relation::Greater, Relation::Less]);
        let aggregate = Connective::Aggregate(function, relation, self.pick(&[1, 1, 2]));
        self.within(&["V"], |this| {
            let count = this.pick(&[1, 1, 2]);
            let elements = (0..count).map(|_| Tree::Node(Connective::And, this.condition()));
            Tree::Node(aggregate, elements.collect())
        })
    }
}
