//! The facts of one instance, over a given domain.

use std::cmp::Ordering;

use indexmap::{IndexMap, IndexSet};

use super::{Instance, Instances};
use crate::ir::{Context, Predicate, Relation, Term, TermId};
use crate::semantics::calculate;

const STEPS_FOR_A_COMPARISON: usize = 24;
const MOST_FACTS_OF_A_PREDICATE: usize = 40;
const DEEPEST_TERM: usize = 8;

type Assignment = IndexMap<TermId, String>;

fn accepts(relation: Relation, order: Ordering) -> bool {
    match relation {
        Relation::Equal => order.is_eq(),
        Relation::Less => order.is_lt(),
        Relation::Greater => order.is_gt(),
        _ => !accepts(relation.negated(), order),
    }
}

pub(in super::super) fn applied(name: &str, arguments: &[String]) -> String {
    match (name, arguments) {
        ("" | "-", [only]) => format!("{name}({only},)"),
        ("" | "-", []) | (_, [_, ..]) => format!("{name}({})", arguments.join(",")),
        _ => name.to_owned(),
    }
}

pub(super) struct Draft<'a> {
    pub(super) cx: &'a Context,
    pub(super) source: &'a mut Instances,
    pub(super) domain: Vec<String>,
    pub(super) facts: IndexMap<Predicate, IndexSet<Vec<String>>>,
}

impl Draft<'_> {
    fn value(&mut self) -> String {
        self.source.rng.choice(&self.domain).cloned().unwrap_or_default()
    }

    pub(super) fn parameters(&mut self, size: usize) -> Instance {
        let Instances { rng, parameters, .. } = &mut *self.source;
        let defined = parameters.iter().map(|&name| {
            let value = if rng.bool() { size } else { rng.usize(..=size + 1) };
            (rng.u8(..8) > 0).then(|| format!("#const {} = {value}.", self.cx.display(name)))
        });
        defined.flatten().collect()
    }

    /// Makes most input atoms of some rules true together, however many variables they join.
    pub(super) fn add_rules(&mut self, size: usize) {
        for _ in 0..self.source.rng.usize(1..=size + 1).min(self.source.rng.usize(1..=2 * size)) {
            let Some(demands) = self.source.rng.choice(&self.source.rules).cloned() else { return };
            let mut assignment = self.satisfying(&demands.comparisons);
            for &(predicate, ref arguments) in &demands.atoms {
                if self.source.rng.u8(..6) >= if self.source.inputs[&predicate].1 { 3 } else { 1 } {
                    let tuple =
                        arguments.iter().map(|&it| self.fill(it, &mut assignment, 0)).collect();
                    self.facts.entry(predicate).or_default().insert(tuple);
                }
            }
        }
    }

    /// Values under which many of `comparisons` hold, found by changing one at a time.
    fn satisfying(&mut self, comparisons: &[(TermId, Relation, TermId)]) -> Assignment {
        let (mut best, mut most) = (Assignment::new(), 0);
        // Sometimes the near miss is what matters.
        let steps = if self.source.rng.u8(..4) == 0 {
            0
        } else {
            STEPS_FOR_A_COMPARISON * comparisons.len().min(16)
        };
        for _ in 0..steps {
            let mut changed = best.clone();
            changed.swap_remove_index(self.source.rng.usize(..=best.len()));
            let mut holds = |&&(left, relation, right): &&(TermId, Relation, TermId)| {
                let [left, right] = [left, right].map(|side| self.fill(side, &mut changed, 0));
                let key = |text: String| (text.parse::<i32>().map_or(i64::MAX, i64::from), text);
                accepts(relation, key(left).cmp(&key(right)))
            };
            let count = comparisons.iter().filter(&mut holds).count();
            if count >= most {
                (best, most) = (changed, count);
            }
            if most == comparisons.len() {
                break;
            }
        }
        best
    }

    pub(super) fn add_relations(&mut self) {
        let covering = *self.source.rng.choice(&[1.0, 0.8, 0.5, 0.2]).unwrap_or(&1.0);
        let any_is_primitive = self.source.inputs.values().any(|input| !input.1);
        for number in 0..self.source.inputs.len() {
            let Some((&predicate, (shapes, is_derived))) = self.source.inputs.get_index(number)
            else {
                continue;
            };
            let (shapes, is_rare) =
                (Vec::from_iter(shapes.iter().cloned()), *is_derived && any_is_primitive);
            if shapes.is_empty() || (is_rare && self.source.rng.u8(..3) > 0) {
                continue;
            }
            let mut tuples = self.relation(shapes[0].len(), covering);
            // Constants and functions in the programs' atoms match no plain value.
            let is_plain = |&term: &TermId| self.cx.variables_in([term]).eq([term]);
            if !shapes.iter().flatten().all(is_plain) {
                tuples.iter_mut().for_each(|tuple| self.reshape(tuple, &shapes));
            }
            self.facts.entry(predicate).or_default().extend(tuples);
        }
    }

    fn reshape(&mut self, tuple: &mut [String], shapes: &[Vec<TermId>]) {
        let Some(shape) = self.source.rng.choice(shapes).filter(|_| self.source.rng.u8(..6) > 0)
        else {
            return;
        };
        for (value, &term) in tuple.iter_mut().zip(shape) {
            if !matches!(
                self.cx.get(term),
                Term::Variable(_) | Term::Anonymous | Term::Operation(..)
            ) {
                *value = self.fill(term, &mut Assignment::new(), 0);
            }
        }
    }

    /// All values, one, a function of the first columns, or some share of all tuples.
    fn relation(&mut self, arity: usize, covering: f64) -> Vec<Vec<String>> {
        let (size, rng) = (self.domain.len(), &mut self.source.rng);
        let all = size.saturating_pow(arity as u32);
        let (count, keys) = match (arity, rng.u8(..8)) {
            (0, _) => (rng.usize(..2), 0),
            (1, _) if rng.f64() < covering => (size, 1),
            (_, 0) | (1, 1..4) => (1, 0),
            (2.., 1) => (size, 1),
            (2.., 2) => (all / size, arity - 1),
            (2.., 3) if rng.bool() => (all, arity),
            (_, 4 | 5) => (rng.usize(..=size), 0),
            _ => (rng.usize(..=all.min(MOST_FACTS_OF_A_PREDICATE)), 0),
        };
        let tuple = |mut number: usize| {
            let column = |column| {
                if column >= keys {
                    return self.value();
                }
                let digit = number % size;
                number /= size;
                self.domain[digit].clone()
            };
            (0..arity).map(column).collect()
        };
        (0..count.min(MOST_FACTS_OF_A_PREDICATE.max(size))).map(tuple).collect()
    }

    /// A value that `term` matches, if one is at hand.
    fn fill(&mut self, term: TermId, assignment: &mut Assignment, depth: usize) -> String {
        let view = self.cx.get(term);
        if depth > DEEPEST_TERM {
            return self.value();
        }
        if let Some(&value) = self.source.constants.get(&term) {
            return self.fill(value, assignment, depth + 1);
        }
        let parts: Vec<_> =
            view.arguments().iter().map(|&it| self.fill(it, assignment, depth + 1)).collect();
        match view {
            Term::Variable(_) => assignment.entry(term).or_insert_with(|| self.value()).clone(),
            Term::Function(name, _) => applied(name, &parts),
            Term::NegatedFunction(name, _) => applied(&format!("-{name}"), &parts),
            Term::Tuple(_) => applied("", &parts),
            Term::NegatedTuple(_) => applied("-", &parts),
            Term::Pool(_) => self.source.rng.choice(parts).unwrap_or_default(),
            Term::Operation(operator, _) => {
                let [x, y] = [&parts[0], &parts[parts.len() - 1]].map(|part| part.parse().ok());
                let result = x.zip(y).and_then(|(x, y)| calculate(operator, x, y));
                result.map_or_else(|| self.value(), |number| number.to_string())
            }
            _ if self.cx.is_value(term) => self.cx.display(term).to_string(),
            _ => self.value(),
        }
    }
}
