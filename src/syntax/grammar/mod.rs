//! The grammar: free functions over a [`Parser`], a file for each construct. Nothing here recurses.

mod ampersand;
mod atom;
mod braces;
mod directive;
mod formula;
mod group;
mod leaf;
mod literal;
mod lookahead;
mod parentheses;
mod stacks;
mod state;
mod statement;
mod term;
mod theory;
mod tokens;

pub(super) use state::{Parser, Statement};
pub(super) use statement::statement;
pub(super) use term::term;
