//! What is known of the facts that were counted and not built.

use std::sync::Arc;

use hashbrown::HashMap;

use crate::ir::{Context, IrError, Predicate, Program, Signature};

pub(super) type Counted = Option<Arc<HashMap<Predicate, FactCounts>>>;

/// Statistics on the facts of one predicate, for a pass that plans by cost. They may be estimates.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FactCounts {
    /// How many there are. One that is repeated counts again.
    pub facts: usize,
    /// One entry for each argument.
    pub arguments: Vec<ArgumentCounts>,
}

/// The values that facts have in one argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ArgumentCounts {
    /// How many different ones there are.
    pub values: usize,
    /// How many pairs of facts have the same.
    pub equal_pairs: u64,
    /// The least and the greatest, if all are integers.
    pub range: Option<(i32, i32)>,
}

impl Program {
    /// Statistics on the facts of `predicate`, if the program was [skimmed](crate::syntax::skim) and lacks some of them.
    pub fn fact_counts(&self, predicate: Predicate) -> Option<&FactCounts> {
        self.counted.as_ref()?.get(&predicate)
    }

    pub(crate) fn set_fact_counts<'a>(
        &mut self,
        cx: &mut Context,
        counts: impl Iterator<Item = (Signature<'a>, FactCounts)>,
    ) -> Result<(), IrError> {
        let keyed =
            counts.map(|(it, counts)| Ok((Predicate::named(cx.intern_signature(it)?), counts)));
        self.counted = Some(Arc::new(keyed.collect::<Result<_, IrError>>()?));
        Ok(())
    }
}
