//! Where instances come from.

use std::collections::VecDeque;
use std::path::Path;

use super::entrant::entrant;
use super::instances::{Instance, Instances};
use super::interface::{Interface, Predicates, names};
use crate::ir::{Context, Program};
use crate::semantics::constants_of;
use crate::solve::{Budget, Entrant, Referee, SolveError};
use crate::verify::VerifyError;

pub(super) enum Supply {
    Random(Box<Instances>),
    /// The answer sets of a program.
    Generated(Box<Generator>),
}

pub(super) struct Generator {
    referee: Referee,
    /// The `#const` statements that every instance needs.
    constants: Vec<String>,
    /// All instances that are not settled yet, smallest first, if they are few enough.
    pub(super) listed: Option<VecDeque<Instance>>,
    drawn: usize,
}

impl Supply {
    /// The answer sets of `generator`; or else all sets of inputs, if these are propositions; or else random instances.
    pub(super) fn new(
        cx: &mut Context,
        programs: [&Program; 2],
        interface: &Interface,
        generator: Option<&Program>,
        (python, most): (Option<&Path>, usize),
        budget: &Budget,
    ) -> Result<Self, VerifyError> {
        let is_proposition = |&input: &_| cx.signature(input).is_some_and(|it| it.arity() == 0);
        let (entrant, constants) = match generator {
            Some(generator) => {
                let shown = generator.shown(cx);
                let is_shown = |&it: &_| {
                    shown.as_ref().zip(cx.signature(it)).is_none_or(|(all, it)| all.contains(&it))
                };
                let inputs: Predicates =
                    interface.inputs.iter().copied().filter(is_shown).collect();
                let defined = programs.map(|program| constants_of(cx, program));
                let constants = constants_of(cx, generator)
                    .into_iter()
                    .filter(|it| defined.iter().all(|own| !own.contains_key(&it.0)));
                let constants = constants
                    .map(|(name, value)| {
                        format!("#const {} = {}.", cx.display(name), cx.display(value))
                    })
                    .collect();
                (entrant(cx, generator, &inputs, false)?, constants)
            }
            None if interface.parameters.is_empty()
                && interface.inputs.iter().all(is_proposition) =>
            {
                let shown = names(cx, &interface.inputs);
                let text = shown
                    .iter()
                    .map(|name| format!("{{ {} }}.\n", name.trim_end_matches("/0")))
                    .collect();
                (Entrant { text, shown, wrapper: "shown".to_owned(), has_costs: false }, Vec::new())
            }
            None => return Ok(Self::Random(Box::new(Instances::new(cx, programs, interface)))),
        };
        let mut referee =
            Referee::start(python, &[Entrant { has_costs: false, ..entrant }], budget)?;
        let mut listed = referee.list(most.saturating_add(1), budget)?;
        if listed.is_empty() {
            return Err(VerifyError::NoInstances);
        }
        listed.sort_by(|one, other| (one.len(), one).cmp(&(other.len(), other)));
        let listed = (listed.len() <= most)
            .then(|| listed.into_iter().map(|it| [constants.clone(), it].concat()).collect());
        Ok(Self::Generated(Box::new(Generator { referee, constants, listed, drawn: 0 })))
    }

    pub(super) fn listed(&mut self) -> Option<&mut VecDeque<Instance>> {
        match self {
            Self::Random(_) => None,
            Self::Generated(generator) => generator.listed.as_mut(),
        }
    }

    pub(super) fn next(
        &mut self,
        cx: &Context,
        budget: &Budget,
    ) -> Result<Option<Instance>, SolveError> {
        let generator = match self {
            Self::Random(instances) => return Ok(Some(instances.next(cx))),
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
        let Self::Generated(generator) = self else { return Ok(Some(wanted.to_vec())) };
        let Some(facts) = wanted.strip_prefix(&generator.constants[..]) else { return Ok(None) };
        Ok(generator
            .referee
            .within(facts, budget)?
            .map(|facts| [generator.constants.clone(), facts].concat()))
    }
}
