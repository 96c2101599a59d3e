//! The records that a context holds. An arena only grows, and holds each record once.

mod atoms;
mod digest;
mod features;
mod nodes;
mod open;
mod rules;
mod terms;

pub(super) use atoms::{AtomEntry, AtomKind, Atoms, LabelTable};
pub(super) use digest::{Digest, Digests, NAME_LEN, Tag};
pub use features::Features;
pub(super) use nodes::{FALSE, Node, Nodes, TRUE};
pub(super) use open::{Open, OpenEntry, OpenKind};
pub(super) use rules::{Rules, list_at};
pub(super) use terms::{Functor, TermEntry, Terms};
