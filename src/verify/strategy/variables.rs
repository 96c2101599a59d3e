//! Random safe rules with variables, over so few predicates that their instances can be enumerated.

use fastrand::Rng;

use super::tree::{Connective, Draft, Rule, Tree};
use crate::ir::Relation;

/// Over two values, each vocabulary has at most six atoms.
const VOCABULARIES: [&[(&str, usize)]; 5] = [
    &[("p", 1), ("q", 1), ("r", 1)],
    &[("p", 1), ("q", 1), ("a", 0)],
    &[("p", 1), ("q", 1), ("a", 0), ("b", 0)],
    &[("p", 1), ("e", 2)],
    &[("p", 1), ("-p", 1), ("a", 0)],
];
const NAMES: [&str; 3] = ["X", "Y", "Z"];

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Head,
    Body,
    /// Left of an arrow, or in a condition: clingo has no way to say `forall` or an aggregate there.
    Premise,
}

struct Generator<'a> {
    rng: &'a mut Rng,
    predicates: &'static [(&'static str, usize)],
    is_nested: bool,
    scope: Vec<&'static str>,
}

pub(super) fn program(rng: &mut Rng, is_nested: bool, most_rules: usize) -> Draft {
    let predicates = VOCABULARIES[rng.usize(..VOCABULARIES.len())];
    let count = if rng.u8(..4) == 0 { most_rules } else { 1 };
    let mut generator = Generator { rng, predicates, is_nested, scope: Vec::new() };
    Draft { rules: (0..count).map(|_| generator.rule()).collect(), ..Draft::default() }
}

impl Generator<'_> {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn rule(&mut self) -> Rule {
        self.scope.clear();
        let mut body = Vec::new();
        for name in &NAMES[..self.pick(&[1, 1, 1, 2, 2])] {
            self.scope.push(name);
            body.push(self.binder(name));
        }
        let depth = if self.is_nested { self.pick(&[1, 1, 2]) } else { 0 };
        body.extend(
            (0..self.pick(&[0, 1, 1, 1, 1, 1, 2, 2])).map(|_| self.formula(Place::Body, depth)),
        );
        self.rng.shuffle(&mut body);
        let depth = depth.min(self.pick(&[0, 0, 1, 2]));
        [
            (0..self.pick(&[0, 1, 1, 1, 1, 2])).map(|_| self.formula(Place::Head, depth)).collect(),
            body,
        ]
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

    fn atom(&mut self, holding: Option<&'static str>) -> Tree {
        let fits = |&&(_, arity): &&(_, usize)| arity > 0 || holding.is_none();
        let (name, arity) =
            self.pick(&self.predicates.iter().filter(fits).copied().collect::<Vec<_>>());
        let mut arguments: Vec<_> = (0..arity).map(|_| self.term()).collect();
        if let Some(variable) = holding {
            arguments[self.rng.usize(..arity)] = variable;
        }
        Tree::Leaf(if arity == 0 {
            name.to_owned()
        } else {
            format!("{name}({})", arguments.join(","))
        })
    }

    fn literal(&mut self) -> Tree {
        if self.rng.u8(..6) == 0 {
            let relation = self.pick(&["=", "!=", "<", "<=", ">"]);
            return Tree::Leaf(format!("{} {relation} {}", self.term(), self.term()));
        }
        self.atom(None).negated(self.pick(&[0, 0, 0, 0, 1, 1, 2]))
    }

    fn formula(&mut self, place: Place, depth: u8) -> Tree {
        let Some(below) = depth.checked_sub(1) else {
            return if place == Place::Body && self.rng.u8(..12) == 0 {
                self.count()
            } else {
                self.literal()
            };
        };
        let node = |connective, places: [Place; 2], this: &mut Self| {
            Tree::Node(connective, places.map(|place| this.formula(place, below)).into())
        };
        match (self.rng.u8(..18), place) {
            (0..2, _) => node(Connective::And, [place; 2], self),
            (2..6 | 16.., _) => node(Connective::Or, [place; 2], self),
            (6, Place::Head | Place::Body) => {
                node(Connective::Implies, [Place::Premise, place], self)
            }
            (7, Place::Head | Place::Body) => {
                Tree::Node(Connective::Iff, vec![self.literal(), self.literal()])
            }
            (8, _) => self
                .formula(if place == Place::Head { Place::Body } else { place }, depth)
                .negated(1),
            (9..12, Place::Body | Place::Premise) => {
                self.quantified(Connective::Exists, Connective::And, place, below)
            }
            (12..14, Place::Head | Place::Body) => {
                self.quantified(Connective::Forall, Connective::Implies, place, below)
            }
            _ => self.formula(place, 0),
        }
    }

    /// The variable may shadow one that is in scope.
    fn quantified(
        &mut self,
        quantifier: fn(&'static str) -> Connective,
        link: Connective,
        place: Place,
        depth: u8,
    ) -> Tree {
        let name = self.pick(&NAMES);
        self.scope.extend([name; 2]);
        let operands = vec![self.binder(name), self.formula(place, depth)];
        self.scope.truncate(self.scope.len() - 2);
        Tree::Node(quantifier(name), vec![Tree::Node(link, operands)])
    }

    fn count(&mut self) -> Tree {
        self.scope.extend(["V"; 2]);
        let operands =
            vec![self.binder("V"), self.formula(Place::Premise, u8::from(self.is_nested))];
        self.scope.truncate(self.scope.len() - 2);
        let relation = self.pick(&[Relation::Equal, Relation::Greater, Relation::Less]);
        Tree::Node(Connective::Count("V", relation), operands)
    }
}
