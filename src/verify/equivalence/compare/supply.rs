//! Where instances come from.

use std::collections::VecDeque;

use super::Comparison;
use super::assumptions::Assumptions;
use super::conclusion::Obstacle;
use super::entrant::entrant;
use super::instances::{Instance, Instances};
use super::interface::{Interface, Predicates, given_by, names, read_by};
use super::parameters::parameters;
use crate::ir::{Context, Program, TermId};
use crate::semantics::constants_of;
use crate::solve::{Budget, Entrant, Referee, SolveError};
use crate::verify::VerifyError;

pub(super) enum Supply {
    Random(Box<Instances>, Option<Box<Mender>>),
    /// The answer sets of a program.
    Generated(Box<Generator>),
}

/// Makes random instances meet the assumptions.
pub(super) struct Mender {
    referee: Referee,
    values: Vec<String>,
    drawn: usize,
}

pub(super) struct Generator {
    pub(super) entrant: Entrant,
    referee: Referee,
    /// The `#const` statements that every instance needs.
    pub(super) constants: Vec<String>,
    /// All instances that are not settled yet, smallest first, if they are few enough.
    pub(super) listed: Option<VecDeque<Instance>>,
    drawn: usize,
}

impl Supply {
    /// The answer sets of the generator; or else all sets of inputs, if these are propositions; or else random instances.
    pub(super) fn new(
        comparison: &Comparison,
        cx: &mut Context,
        programs: [&Program; 2],
        interface: &Interface,
        assumptions: Option<&Assumptions>,
        budget: &Budget,
    ) -> Result<Self, VerifyError> {
        let (python, most) = (comparison.python.as_deref(), comparison.most_instances);
        let is_proposition = |&input: &_| cx.signature(input).is_some_and(|it| it.arity() == 0);
        let (mut entrant, constants) = match &comparison.generator {
            Some(generator) => {
                let given = given_by(cx, generator);
                let inputs: Predicates = interface.inputs.intersection(&given).copied().collect();
                let defined = programs.map(|program| constants_of(cx, program));
                let constants = constants_of(cx, generator).into_iter();
                let constants = constants
                    .filter(|it| defined.iter().all(|own| !own.contains_key(&it.0)))
                    .map(|(name, value)| definition(cx, name, cx.display(value)))
                    .collect();
                (Entrant { has_costs: false, ..entrant(cx, generator, &inputs, false)? }, constants)
            }
            None if interface.parameters.is_empty()
                && interface.inputs.iter().all(is_proposition) =>
            {
                (all_facts(cx, &interface.inputs, 0), Vec::new())
            }
            None => {
                let mender = |Assumptions { entrant, values, .. }: &Assumptions| {
                    let referee = Referee::start(python, std::slice::from_ref(entrant), budget)?;
                    Ok::<_, SolveError>(Box::new(Mender {
                        referee,
                        values: values.clone(),
                        drawn: 0,
                    }))
                };
                let instances = Box::new(Instances::new(cx, programs, interface));
                return Ok(Self::Random(instances, assumptions.map(mender).transpose()?));
            }
        };
        entrant.text.extend(assumptions.map(|it| it.entrant.text.as_str()));
        let mut referee = Referee::start(python, std::slice::from_ref(&entrant), budget)?;
        let mut listed = referee.list(most.saturating_add(1), budget)?;
        if listed.is_empty() {
            return Err(
                assumptions.map_or(VerifyError::NoInstances, |_| VerifyError::UnmetAssumptions)
            );
        }
        listed.sort_by(|one, other| (one.len(), one).cmp(&(other.len(), other)));
        let listed = (listed.len() <= most)
            .then(|| listed.into_iter().map(|it| [constants.clone(), it].concat()).collect());
        Ok(Self::Generated(Box::new(Generator { entrant, referee, constants, listed, drawn: 0 })))
    }

    /// Why the instances that `generator` gives would say too little.
    pub(super) fn gaps(
        &mut self,
        cx: &mut Context,
        generator: &Program,
        interface: &Interface,
        budget: &Budget,
    ) -> Result<Vec<Obstacle>, VerifyError> {
        let Self::Generated(generated) = self else { return Ok(Vec::new()) };
        let facts = crate::parse(cx, &generated.referee.reach(budget)?.join("\n"));
        let reached: Predicates = facts.iter().flat_map(|it| it.predicates(cx)).collect();
        let unreached = names(cx, interface.inputs.difference(&reached));
        // What the generator derives for no one is likely a misspelling of an input that it misses.
        let read = read_by(cx, generator);
        let is_stray = |it| !read.contains(it) && !interface.all.contains(it);
        let is_amiss = reached.is_empty() || given_by(cx, generator).iter().any(is_stray);
        let mut gaps = Vec::from_iter(
            (is_amiss && !unreached.is_empty()).then_some(Obstacle::UnreachedInputs(unreached)),
        );

        // A name that the generator puts into its facts is a value like any other.
        let (defined, own) = (constants_of(cx, generator), parameters(cx, [generator; 2]));
        let values =
            facts.iter().flat_map(|it| it.subexpressions(cx)).flat_map(|it| cx.atoms_of(it));
        let values: Vec<_> =
            values.flat_map(|atom| atom.arguments).flat_map(|&it| cx.subterms(it)).collect();
        let mut unset: Vec<_> = (interface.parameters.iter().chain(&own))
            .filter(|it| !defined.contains_key(*it) && !values.contains(it))
            .map(|&it| cx.display(it).to_string())
            .collect();
        unset.sort_unstable();
        unset.dedup();
        gaps.extend((!unset.is_empty()).then_some(Obstacle::UnsetParameters(unset)));
        Ok(gaps)
    }

    pub(super) fn listed(&mut self) -> Option<&mut VecDeque<Instance>> {
        match self {
            Self::Random(..) => None,
            Self::Generated(generator) => generator.listed.as_mut(),
        }
    }

    /// There is none if all are settled, or if the one that was drawn cannot be made to meet the assumptions.
    pub(super) fn next(
        &mut self,
        cx: &Context,
        budget: &Budget,
    ) -> Result<Option<Instance>, SolveError> {
        let generator = match self {
            Self::Random(instances, None) => return Ok(Some(instances.next(cx))),
            Self::Random(instances, Some(mender)) => {
                // Adding facts keeps more of the instance, and only dropping some keeps it small.
                mender.drawn += 1;
                return mender.mend(&instances.next(cx), mender.drawn % 3 > 0, budget);
            }
            Self::Generated(generator) => generator,
        };
        if let Some(listed) = &mut generator.listed {
            return Ok(listed.pop_front());
        }
        generator.drawn += 1;
        let facts = generator.referee.sample(generator.drawn, budget)?;
        Ok(facts.map(|facts| [generator.constants.clone(), facts].concat()))
    }

    /// An instance of this supply that has no other statements than `wanted`.
    pub(super) fn within(
        &mut self,
        wanted: &[String],
        budget: &Budget,
    ) -> Result<Option<Instance>, SolveError> {
        let generator = match self {
            Self::Random(_, None) => return Ok(Some(wanted.to_vec())),
            Self::Random(_, Some(mender)) => {
                let mended = mender.mend(wanted, false, budget)?;
                return Ok(mended.filter(|it| it.iter().all(|it| wanted.contains(it))));
            }
            Self::Generated(generator) => generator,
        };
        let Some(facts) = wanted.strip_prefix(&generator.constants[..]) else { return Ok(None) };
        Ok(generator
            .referee
            .within(facts, budget)?
            .map(|facts| [generator.constants.clone(), facts].concat()))
    }
}

impl Mender {
    fn mend(
        &mut self,
        instance: &[String],
        may_add: bool,
        budget: &Budget,
    ) -> Result<Option<Instance>, SolveError> {
        let facts = self.referee.mend(instance, may_add.then_some(&self.values), budget)?;
        let constants = instance.iter().filter(|it| it.starts_with('#')).cloned();
        Ok(facts.map(|facts| constants.chain(facts).collect()))
    }
}

pub(super) fn definition(cx: &Context, name: TermId, value: impl std::fmt::Display) -> String {
    format!("#const {} = {value}.", cx.display(name))
}

/// A generator of all sets of facts for `inputs` over the numbers from 1 to `size`.
pub(super) fn all_facts(cx: &Context, inputs: &Predicates, size: usize) -> Entrant {
    let choice = |it: crate::Signature<'_>| {
        let name = format!("{}{}", if it.is_negated() { "-" } else { "" }, it.predicate());
        let arguments = vec![format!("1..{size}"); it.arity() as usize];
        format!("{{ {} }}.\n", super::instances::applied(&name, &arguments))
    };
    let text = inputs.iter().filter_map(|&it| cx.signature(it)).map(choice).collect();
    Entrant {
        text,
        shown: names(cx, inputs),
        wrapper: super::entrant::wrapper(cx),
        has_costs: false,
    }
}
