//! Small random instances, shaped after what the programs read.

use fastrand::Rng;
use hashbrown::HashMap;
use indexmap::{IndexMap, IndexSet};

use super::interface::Interface;
use crate::ir::{AtomView, Context, Expr, Predicate, Program, Term, TermId};
use crate::semantics::{calculate, constants_of};

/// Facts, and a `#const` for each parameter.
pub(super) type Instance = Vec<String>;

/// A witness over 1, 2 and 3 is the easiest to read.
const PLAIN_INSTANCES: usize = 32;
const LARGEST_DOMAIN: usize = 8;
const MOST_FACTS_OF_A_PREDICATE: usize = 40;
const DEEPEST_TERM: usize = 8;

/// An atom as a rule has it.
type Written = (Predicate, Vec<TermId>);

pub(super) struct Instances {
    rng: Rng,
    drawn: usize,
    /// The arguments that the programs give each input, and whether they also derive it.
    inputs: IndexMap<Predicate, (IndexSet<Vec<TermId>>, bool)>,
    /// For each rule, its atoms of input predicates.
    rules: Vec<Vec<Written>>,
    numbers: Vec<i32>,
    symbols: Vec<String>,
    constants: HashMap<TermId, TermId>,
    parameters: Vec<TermId>,
    /// Integers that z3 suggested together.
    hints: Vec<Vec<i32>>,
}

impl Instances {
    pub(super) fn new(cx: &Context, programs: [&Program; 2], interface: &Interface) -> Self {
        let is_derived = |input| interface.derived.contains(input);
        let mut inputs: IndexMap<_, _> =
            interface.inputs.iter().map(|it| (*it, (IndexSet::new(), is_derived(it)))).collect();
        let constants: HashMap<_, _> =
            programs.into_iter().flat_map(|it| constants_of(cx, it)).collect();
        let (mut rules, mut terms) = (Vec::new(), Vec::new());
        for rule in programs.into_iter().flat_map(Program::iter).collect::<IndexSet<_>>() {
            let mut written = Vec::new();
            for expr in cx.subexpressions(cx.get(rule).exprs()) {
                match cx.get(expr) {
                    Expr::Not(_) | Expr::Pattern(_) => {}
                    Expr::Directive(kind, _) if !kind.has_body() => {}
                    view => terms.extend(view.terms()),
                }
                for AtomView { predicate, arguments } in cx.atoms_of(expr) {
                    terms.extend(arguments);
                    if let Some((shapes, _)) = inputs.get_mut(&predicate) {
                        shapes.insert(arguments.to_vec());
                        written.push((predicate, arguments.to_vec()));
                    }
                }
            }
            rules.extend((!written.is_empty()).then_some(written));
        }
        terms.extend(programs.into_iter().flat_map(|it| constants_of(cx, it).into_values()));
        let terms: IndexSet<_> = terms.into_iter().flat_map(|term| cx.subterms(term)).collect();
        let is_symbol = |it: &&TermId| {
            cx.is_value(**it)
                && cx.get(**it).as_number().is_none()
                && !constants.contains_key(*it)
                && !interface.parameters.contains(it)
        };
        Self {
            rng: Rng::with_seed(0),
            drawn: 0,
            inputs,
            rules,
            numbers: terms.iter().filter_map(|&term| cx.get(term).as_number()).collect(),
            symbols: terms
                .iter()
                .filter(is_symbol)
                .map(|&term| cx.display(term).to_string())
                .collect(),
            parameters: interface.parameters.clone(),
            constants,
            hints: Vec::new(),
        }
    }

    pub(super) fn suggest(&mut self, hints: impl IntoIterator<Item = Vec<i32>>) {
        self.hints.extend(hints.into_iter().filter(|hint| !hint.is_empty()));
    }

    /// The first instance has no facts, and later ones tend to have more values.
    pub(super) fn next(&mut self, cx: &Context) -> Instance {
        self.drawn += 1;
        let largest = (1 + self.drawn.ilog2() as usize * 2 / 3).min(LARGEST_DOMAIN);
        let size = self.rng.usize(1..=largest).max(self.rng.usize(1..=largest));
        let mut draft =
            Draft { cx, domain: self.domain(size), source: self, facts: IndexMap::new() };
        let mut statements = draft.parameters(size);
        match draft.source.rng.u8(..6) {
            _ if draft.source.drawn == 1 => {}
            0 => draft.add_rules(size),
            1 => {
                draft.add_rules(size);
                draft.add_relations();
            }
            _ => draft.add_relations(),
        }
        for (predicate, tuples) in draft.facts {
            let Some(signature) = cx.signature(predicate) else { continue };
            let name = format!(
                "{}{}",
                if signature.is_negated() { "-" } else { "" },
                signature.predicate()
            );
            statements.extend(tuples.iter().map(|tuple| applied(&name, tuple) + "."));
        }
        statements
    }

    /// Mostly consecutive numbers, since time steps and grids need those.
    fn domain(&mut self, size: usize) -> Vec<String> {
        let rng = &mut self.rng;
        if self.drawn <= PLAIN_INSTANCES {
            return (1..=size).map(|it| it.to_string()).collect();
        }
        let first = *rng.choice(&[1, 1, 1, 1, 0, 0, -1]).unwrap_or(&1);
        let mut domain: Vec<_> = (first..).take(size).map(|it: i32| it.to_string()).collect();
        let hint = rng.choice(&self.hints).filter(|_| rng.bool());
        let mut odd = IndexSet::new();
        for _ in 0..if hint.is_some() || rng.u8(..3) == 0 { rng.usize(1..=size) } else { 0 } {
            let mentioned = rng.choice(&self.numbers).copied().unwrap_or(0);
            odd.insert(match (hint.and_then(|hint| rng.choice(hint)), rng.u8(..8)) {
                (Some(hinted), _) => hinted.to_string(),
                (_, 0 | 1) => rng.choice(&self.symbols).map_or("c", String::as_str).to_owned(),
                (_, 2) => rng.i32(-mentioned.saturating_abs().saturating_add(2)..=0).to_string(),
                (_, 3) => rng.i32(0..=mentioned.saturating_abs().saturating_mul(2)).to_string(),
                _ => mentioned.saturating_add(rng.i32(-1..=1)).to_string(),
            });
        }
        domain.truncate(size - odd.len().min(size));
        odd.extend(domain);
        odd.into_iter().collect()
    }
}

fn applied(name: &str, arguments: &[String]) -> String {
    match (name, arguments) {
        ("" | "-", [only]) => format!("{name}({only},)"),
        ("" | "-", []) | (_, [_, ..]) => format!("{name}({})", arguments.join(",")),
        _ => name.to_owned(),
    }
}

struct Draft<'a> {
    cx: &'a Context,
    source: &'a mut Instances,
    domain: Vec<String>,
    facts: IndexMap<Predicate, IndexSet<Vec<String>>>,
}

impl Draft<'_> {
    fn value(&mut self) -> String {
        self.source.rng.choice(&self.domain).cloned().unwrap_or_default()
    }

    fn parameters(&mut self, size: usize) -> Instance {
        let Instances { rng, parameters, .. } = &mut *self.source;
        let defined = parameters.iter().map(|&name| {
            let value = if rng.bool() { size } else { rng.usize(..=size + 1) };
            (rng.u8(..8) > 0).then(|| format!("#const {} = {value}.", self.cx.display(name)))
        });
        defined.flatten().collect()
    }

    /// Makes most input atoms of some rules true together, however many variables they join.
    fn add_rules(&mut self, size: usize) {
        for _ in 0..self.source.rng.usize(1..=size + 1) {
            let Some(atoms) = self.source.rng.choice(&self.source.rules).cloned() else { return };
            let mut assignment = HashMap::new();
            for (predicate, arguments) in atoms {
                if self.source.rng.u8(..6) >= if self.source.inputs[&predicate].1 { 3 } else { 1 } {
                    let tuple =
                        arguments.iter().map(|&it| self.fill(it, &mut assignment, 0)).collect();
                    self.facts.entry(predicate).or_default().insert(tuple);
                }
            }
        }
    }

    fn add_relations(&mut self) {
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
                *value = self.fill(term, &mut HashMap::new(), 0);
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
        (0..count.min(MOST_FACTS_OF_A_PREDICATE)).map(tuple).collect()
    }

    /// A value that `term` matches, if one is at hand.
    fn fill(
        &mut self,
        term: TermId,
        assignment: &mut HashMap<TermId, String>,
        depth: usize,
    ) -> String {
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
