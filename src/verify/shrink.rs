//! Cutting a failing program down.

use crate::ir::Program;

/// Drops ever smaller runs of rules from `program` for as long as `fails` still gives a failure.
pub(super) fn shrink<F>(
    program: &Program,
    mut failure: F,
    mut fails: impl FnMut(&Program) -> Option<F>,
) -> (Program, F) {
    let mut smallest = program.clone();
    let mut run = smallest.len().div_ceil(2);
    while run > 0 {
        let (before, mut start) = (smallest.len(), 0);
        while start < smallest.len() {
            let mut fewer = smallest.without_rules();
            fewer.extend_sections(
                smallest.sections().take(start).chain(smallest.sections().skip(start + run)),
            );
            match fails(&fewer) {
                Some(still) => (smallest, failure) = (fewer, still),
                None => start += run,
            }
        }
        // Dropping one rule can make an earlier one needless.
        if run > 1 || smallest.len() == before {
            run /= 2;
        }
    }
    (smallest, failure)
}
