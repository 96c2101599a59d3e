//! Cutting a failing program down.

use crate::ir::Program;

/// Drops ever smaller runs of rules from `program` for as long as `fails` still gives a failure.
pub(super) fn shrink<F>(
    program: &Program,
    failure: F,
    mut fails: impl FnMut(&Program) -> Option<F>,
) -> (Program, F) {
    let build = |rules: &[_]| {
        let mut fewer = program.without_rules();
        fewer.extend_sections(rules.iter().copied());
        fewer
    };
    let smaller = |rules: Vec<_>| fails(&build(&rules)).map(|failure| (rules, failure));
    let (rules, failure) = shrink_list(program.sections().collect(), failure, smaller);
    (build(&rules), failure)
}

/// The same for any items. `fails` gives back the items that it was offered, or some of them.
pub(super) fn shrink_list<T: Clone, F>(
    mut smallest: Vec<T>,
    mut failure: F,
    mut fails: impl FnMut(Vec<T>) -> Option<(Vec<T>, F)>,
) -> (Vec<T>, F) {
    let mut run = smallest.len().div_ceil(2);
    while run > 0 {
        let (before, mut start) = (smallest.len(), 0);
        while start < smallest.len() {
            let rest = smallest.get(start + run..).unwrap_or_default();
            match fails([&smallest[..start], rest].concat()) {
                Some(still) => (smallest, failure) = still,
                None => start += run,
            }
        }
        // Dropping one item can make an earlier one needless.
        if run > 1 || smallest.len() == before {
            run /= 2;
        }
    }
    (smallest, failure)
}
