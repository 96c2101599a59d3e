//! The grammar: free functions over a [`Parser`], a file for each construct. Nothing here recurses.

mod formula;
mod lookahead;
mod state;
mod statement;
mod term;

pub(super) use state::Parser;
pub(super) use statement::statement;
