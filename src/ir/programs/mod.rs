//! Rules and programs, and what can be asked of a whole program.

pub(super) mod declaration;
pub(super) mod disjunctive;
pub(super) mod fact_counts;
pub(super) mod form;
pub(super) mod import;
pub(super) mod plain;
pub(super) mod program;
pub(super) mod rule;
pub(super) mod sections;
pub(super) mod shown;
pub(super) mod size;
