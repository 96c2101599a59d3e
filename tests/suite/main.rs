//! The integration tests, as one binary. Those marked `#[ignore]` need clingo 5.8.

mod cli;
mod compact;
mod docs;
mod equivalence;
mod files;
mod grounding;
mod instances;
mod ir;
mod mistakes;
mod paper;
mod pipeline;
mod round_trip;
mod scale;
mod semantics;
mod solvers;
mod standard;
mod stored;
mod strategies;
mod support;
mod syntax;
mod variables;
mod writers;
mod wrong_passes;

// Compiled here, outside the crate, the built-in passes can use only what a user's pass can.
#[path = "../../src/passes/mod.rs"]
#[allow(dead_code, unreachable_pub, reason = "a copy of a public module")]
mod passes_from_outside;
use denest::*;
