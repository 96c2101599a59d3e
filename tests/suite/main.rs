//! The integration tests, as one binary. Those marked `#[ignore]` need clingo 5.8, and some z3.

mod chain;
mod cli;
mod compact;
mod comparing;
mod docs;
mod embedding;
mod equivalence;
mod evidence;
mod files;
mod grounding;
mod instances;
mod ir;
mod judge;
mod messages;
mod mistakes;
mod optimisers;
mod paper;
mod pipeline;
mod planned;
mod planner_faults;
mod planning;
mod profiling;
mod proofs;
mod readable;
mod recurring;
mod rewrites;
mod round_trip;
mod scale;
mod semantics;
mod skimming;
mod solvers;
mod standard;
mod steering;
mod stored;
mod strategies;
mod support;
mod syntax;
mod tools;
mod unifying;
mod variables;
mod writers;
mod wrong_passes;

// Compiled here, outside the crate, the built-in passes can use only what a user's pass can.
#[path = "../../src/passes/mod.rs"]
#[allow(dead_code, unreachable_pub, reason = "a copy of a public module")]
mod passes;
// They also use two data structures, which know nothing of the IR.
#[path = "../../src/descent.rs"]
#[allow(dead_code, reason = "the analyses use the rest")]
mod descent;
#[path = "../../src/small_map.rs"]
#[allow(dead_code, reason = "the analyses use the rest")]
mod small_map;
use denest::*;
