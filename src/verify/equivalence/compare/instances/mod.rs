//! Small random instances, shaped after what the programs read.

mod draft;

use std::rc::Rc;

use fastrand::Rng;
use hashbrown::HashMap;
use indexmap::{IndexMap, IndexSet};

use super::interface::Interface;
use crate::analysis::derivers;
use crate::ir::{AtomView, Context, Expr, Predicate, Program, Relation, TermId};
use crate::semantics::constants_of;
use draft::Draft;
pub(super) use draft::applied;

/// Facts, and a `#const` for each parameter.
pub(in crate::verify) type Instance = Vec<String>;

/// A witness over 1, 2 and 3 is the easiest to read.
const PLAIN_INSTANCES: usize = 32;
const LARGEST_DOMAIN: usize = 8;
const SMALL_DOMAIN: usize = 3;
const MOST_VALUES: usize = 1024;

/// What a rule asks of an instance.
#[derive(Default)]
struct Demands {
    atoms: Vec<(Predicate, Vec<TermId>)>,
    comparisons: Vec<(TermId, Relation, TermId)>,
}

pub(in crate::verify) struct Instances {
    rng: Rng,
    drawn: usize,
    largest_domain: usize,
    /// The arguments that the programs give each input, and whether they also derive it.
    inputs: IndexMap<Predicate, (IndexSet<Vec<TermId>>, bool)>,
    rules: Vec<Rc<Demands>>,
    /// The bounds of aggregates: so many values may be needed to pass one.
    thresholds: Vec<usize>,
    numbers: Vec<i32>,
    symbols: Vec<String>,
    constants: HashMap<TermId, TermId>,
    parameters: Vec<TermId>,
    /// Integers that z3 suggested together.
    hints: Vec<Vec<i32>>,
}

impl Instances {
    pub(super) fn new(cx: &Context, programs: [&Program; 2], interface: &Interface) -> Self {
        let inputs = interface.inputs.iter().map(|it| (*it, interface.derived.contains(it)));
        Self::over(cx, programs, inputs, &interface.parameters)
    }

    /// Instances that are small enough for the plain instantiator, and of all kinds from the first one on.
    pub(in crate::verify) fn small(
        cx: &Context,
        programs: [&Program; 2],
        inputs: &[Predicate],
        seed: u64,
    ) -> Self {
        let derivers = derivers(cx, programs[0]);
        let inputs = inputs.iter().map(|it| (*it, derivers.contains_key(it)));
        let (rng, drawn) = (Rng::with_seed(seed), PLAIN_INSTANCES);
        Self { rng, drawn, largest_domain: SMALL_DOMAIN, ..Self::over(cx, programs, inputs, &[]) }
    }

    /// Each of `inputs` comes with whether a rule derives it.
    fn over(
        cx: &Context,
        programs: [&Program; 2],
        inputs: impl Iterator<Item = (Predicate, bool)>,
        parameters: &[TermId],
    ) -> Self {
        let mut inputs: IndexMap<_, _> =
            inputs.map(|(input, is_derived)| (input, (IndexSet::new(), is_derived))).collect();
        let constants: HashMap<_, _> =
            programs.into_iter().flat_map(|it| constants_of(cx, it)).collect();
        let (mut rules, mut terms, mut bounds) = (Vec::new(), Vec::new(), Vec::new());
        for rule in programs.into_iter().flat_map(Program::iter).collect::<IndexSet<_>>() {
            let mut demands = Demands::default();
            for expr in cx.subexpressions(cx.get(rule).exprs()) {
                match cx.get(expr) {
                    view @ Expr::Comparison(_, links) => {
                        demands
                            .comparisons
                            .extend(view.terms().zip(links).map(|(left, it)| (left, it.0, it.1)));
                        terms.extend(view.terms());
                    }
                    view @ Expr::Aggregate { .. } => {
                        bounds.extend(view.terms());
                        terms.extend(view.terms());
                    }
                    Expr::Not(_) | Expr::Pattern(_) => {}
                    Expr::Directive(kind, _) if !kind.has_body() => {}
                    view => terms.extend(view.terms()),
                }
                for AtomView { predicate, arguments } in cx.atoms_of(expr) {
                    terms.extend(arguments);
                    if let Some((shapes, _)) = inputs.get_mut(&predicate) {
                        shapes.insert(arguments.to_vec());
                        demands.atoms.push((predicate, arguments.to_vec()));
                    }
                }
            }
            rules.extend((!demands.atoms.is_empty()).then(|| Rc::new(demands)));
        }
        terms.extend(programs.into_iter().flat_map(|it| constants_of(cx, it).into_values()));
        let terms: IndexSet<_> = terms.into_iter().flat_map(|term| cx.subterms(term)).collect();
        let is_symbol = |it: &&TermId| {
            cx.is_value(**it)
                && cx.get(**it).as_number().is_none()
                && !constants.contains_key(*it)
                && !parameters.contains(it)
        };
        Self {
            rng: Rng::with_seed(0),
            drawn: 0,
            largest_domain: LARGEST_DOMAIN,
            inputs,
            rules,
            thresholds: (bounds.iter().map(|bound| *constants.get(bound).unwrap_or(bound)))
                .filter_map(|bound| usize::try_from(cx.get(bound).as_number()?).ok())
                .filter(|bound| (LARGEST_DOMAIN..MOST_VALUES).contains(bound))
                .collect(),
            numbers: terms.iter().filter_map(|&term| cx.get(term).as_number()).collect(),
            symbols: terms
                .iter()
                .filter(is_symbol)
                .map(|&term| cx.display(term).to_string())
                .collect(),
            parameters: parameters.to_vec(),
            constants,
            hints: Vec::new(),
        }
    }

    pub(super) fn suggest(&mut self, hints: impl IntoIterator<Item = Vec<i32>>) {
        self.hints.extend(hints.into_iter().filter(|hint| !hint.is_empty()));
    }

    /// The first instance has no facts, and later ones tend to have more values.
    pub(in crate::verify) fn next(&mut self, cx: &Context) -> Instance {
        self.drawn += 1;
        let largest = (1 + self.drawn.ilog2() as usize * 2 / 3).min(self.largest_domain);
        let size = self.rng.usize(1..=largest).max(self.rng.usize(1..=largest));
        let threshold = self.rng.choice(&self.thresholds).filter(|_| self.drawn.is_multiple_of(16));
        let size = threshold.map_or(size, |it| it + self.rng.usize(..2));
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
        let first = match (rng.u8(..8), rng.choice(&self.numbers)) {
            (0, Some(mentioned)) => mentioned.saturating_sub(rng.usize(..size) as i32),
            (1, _) => -1,
            (2 | 3, _) => 0,
            _ => 1,
        };
        let mut domain: Vec<_> = (first..=i32::MAX).take(size).map(|it| it.to_string()).collect();
        let hint = rng.choice(&self.hints).filter(|_| rng.bool());
        if let Some(hint) = hint.filter(|_| rng.bool()) {
            return hint.iter().map(i32::to_string).collect();
        }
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
