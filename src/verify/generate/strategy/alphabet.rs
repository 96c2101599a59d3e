//! The atoms of random programs.

use fastrand::Rng;

/// Each row holds atoms that a pass might confuse.
const FAMILIES: [&[&str]; 10] = [
    &["a", "b", "c", "d", "e"],
    &["a", "-a", "b", "-b", "c"],
    &["p(1)", "-p(1)"],
    &["p(1)", "p(2)", "-p(1)", "-p(2)", "p"],
    &["p(1,2)", "p(2,1)", "p(1,1)", "q(1,2)", "p(1)", "p(1,2,3)", "p(1,2,4)"],
    &["p(a)", "p(\"a\")", "p(\"A\")", "p(\"1\")", "p(1)", "p(\"a, \\\"é\")", "a"],
    &["p(f(1))", "p(f(2))", "p(g(1))", "p((1,2))", "p(f(f(1)))", "p(f)", "p(-f)"],
    &["p(1)", "p(-1)", "p(0)", "p(257)", "p(2147483647)", "p(#sup)", "p(#inf)"],
    &[
        "a",
        "aa",
        "aA",
        "a'",
        "_a",
        "aux_1",
        "not_a",
        "a_long_name_of_an_atom",
        "a_long_name_of_another",
    ],
    &["aux_0123456789abcdef0123456789abcdef", "aux_0123456789abcdef0123456789abcdee", "a", "b"],
];

/// `a`, `b`, `c`, `-a`, `p(4)`, `p(5)`, ….
pub(super) fn plain(size: usize) -> Vec<String> {
    let name = |number| ["a", "b", "c", "-a"].get(number).map(|&name: &&str| name.to_owned());
    (0..size).map(|number| name(number).unwrap_or_else(|| format!("p({number})"))).collect()
}

/// Atoms of one family, and then further ones that are all different.
pub(super) fn confusable(rng: &mut Rng, size: usize) -> Vec<String> {
    let mut family = FAMILIES[rng.usize(..FAMILIES.len())].to_vec();
    rng.shuffle(&mut family);
    let further = (0..).map(|number| format!("x{number}"));
    family.into_iter().map(str::to_owned).chain(further).take(size).collect()
}
