//! Proving a pass faithful on a program with variables.

use std::path::Path;
use std::time::Duration;

use hashbrown::HashSet;

use crate::analysis::{derivers, inputs};
use crate::ir::{Context, Directive, Program};
use crate::pipeline::run_validated;
use crate::solve::Z3;
use crate::verify::equivalence::compare::parameters;
use crate::verify::proof::{Proof, Setting};
use crate::verify::{Checker, Property, VerifyError};

const PATIENCE: Duration = Duration::from_secs(2);

impl Checker<'_> {
    /// Whether z3 proves `property` of the pass on `program`, with the [assumptions](crate::verify::Grounds::Z3) of such a proof.
    /// It runs the program at `z3`, or else the one on `PATH`.
    ///
    /// A proof of [`Property::Faithful`] covers any facts over the predicates that the program does not define. "No" refutes
    /// nothing, and is the answer for properties that are not about answer sets.
    ///
    /// # Errors
    ///
    /// The pass's own error, a spent budget, or a z3 that is missing or fails.
    pub fn proves(
        &self,
        cx: &mut Context,
        program: &Program,
        property: Property,
        z3: Option<&Path>,
    ) -> Result<bool, VerifyError> {
        let output = run_validated(self.pass, cx, program)?;
        let (own, derived): (HashSet<_>, _) =
            (program.predicates(cx).into_iter().collect(), derivers(cx, program));
        let new = output.predicates(cx).into_iter().filter(|it| !own.contains(it));
        let labels = new.filter(|&it| cx.is_label(it)).collect();
        let (inputs, hidden) = match property {
            _ if program.shown(cx) != output.shown(cx) => return Ok(false),
            Property::Faithful => {
                (Some(own.iter().copied().filter(|it| !derived.contains_key(it)).collect()), labels)
            }
            Property::EquivalentOnInstances => {
                (Some(inputs(cx, program).into_iter().collect()), labels)
            }
            Property::StronglyFaithful => (None, labels),
            Property::StronglyEquivalent => (None, HashSet::new()),
            Property::Form | Property::Modular => return Ok(false),
        };
        let setting = Setting {
            inputs,
            hidden,
            parameters: parameters(cx, [program, &output]),
            directives: &[
                Directive::Minimize,
                Directive::Edge,
                Directive::External,
                Directive::Show,
                Directive::Heuristic,
                Directive::Project,
            ],
        };
        let Ok(mut proof) = Proof::new(cx, [program, &output], &setting) else { return Ok(false) };
        proof.advance(&Z3(z3.map(Path::to_owned)), PATIENCE, &self.effort.budget)?;
        Ok(proof.is_complete())
    }
}
