//! Programs on which a rewrite is tempting and wrong, or makes clingo complain.

use std::collections::BTreeSet;

use denest::{Pipeline, passes};

use crate::chain::{all_pipelines, assert_like_flat, at_random, text_of};
use crate::support::clingo_grounding_of_each;

/// `compact` and `whole`, with the estimate and with random choices.
fn planners() -> Vec<Pipeline> {
    let random = (0..12).map(|seed| at_random(seed, seed % 3 > 0));
    [passes::compact(), passes::whole()].into_iter().chain(random).collect()
}

#[test]
#[ignore = "needs clingo 5.8"]
fn an_atom_under_two_negations_closes_no_positive_loop() {
    assert_like_flat(
        &planners(),
        &[
            ("d(1..3). p(X) :- d(X), h. h :- not exists X (d(X) and not p(X)). #show h/0.", "{h}."),
            (
                "d(1..3). h(Y) :- d(Y), not exists X (d(X) and not g(X)). g(Y) :- d(Y), not exists X (d(X) and not h(X)). #show h/1.",
                "{k}. h(1..3) :- k. #show h/1.",
            ),
            (
                "d(1..3). p(X,X) :- d(X), h. h :- not exists X (d(X) and not exists Y (p(X,Y) and d(Y))). #show h/0.",
                "{h}.",
            ),
            (
                "d(1..3). p(X) :- d(X), e. #external e : not exists X (d(X) and not p(X)). [true] #show e/0.",
                "e.",
            ),
        ],
    );
}

#[test]
#[ignore = "needs clingo 5.8"]
fn a_literal_that_only_one_of_a_pair_has_is_kept() {
    assert_like_flat(
        &planners(),
        &[(
            "{p(1..2)}. :- exists X Y Z (p(X) and p(Z) and X = Z and p(Y) and q(Y) and X != Y).",
            "{p(1..2)}.",
        )],
    );
}

#[test]
#[ignore = "needs clingo 5.8"]
fn a_count_of_pairs_has_no_global_variable_in_its_tuple() {
    let rules = [
        ":- q(X,Y), q(U,V), (X,Y) != (U,V), (X = U or Y = V).",
        ":- q(X,K), q(U,K), (X+K < U+K and K > 0).",
    ];
    let translate = |rule| {
        planners().into_iter().map(move |it| text_of(&it, &format!("{{q(1..9,1..9)}}. {rule}")))
    };
    let texts: Vec<_> = rules.into_iter().flat_map(translate).collect();
    assert!(texts.iter().filter(|text| text.contains("#count")).count() > 3);
    for (grounded, text) in clingo_grounding_of_each(&texts).iter().zip(&texts) {
        assert!(grounded.messages.is_empty(), "{text}\n{grounded:?}");
    }
}

#[test]
#[ignore = "needs clingo 5.8"]
fn a_forall_over_negated_atoms_is_safe_whatever_its_terms_are() {
    let pairs = [
        ("#const k = 1+1. h :- forall Y (not (e(Y) and a(Y))).", "h :- not a(1), not a(2)."),
        ("h :- forall Y (not (e(Y) and a(Y) and w(Y,_))).", "h :- not a(1)."),
        ("h :- forall Y (not (e(Y) and a(Y+1))).", "h :- not a(2)."),
        ("h :- forall Y (not (a(Y) and not (e(Y+1) or w(Y,_)))).", "h :- not a(2)."),
        // Where `a(2)` holds, neither `not a(2)` nor a literal without a value does.
        ("h :- forall Y (not (a(Y) and q(1/(Y-2)))).", "h :- not a(2)."),
        ("h :- forall Y (not a(Y) or 1/(Y-2) < 5).", "h :- not a(2)."),
    ]
    .map(|pair| <[_; 2]>::from(pair).map(|rule| format!("e(1..2). w(1,1). {{a(1..2)}}. {rule}")));
    assert_like_flat(&planners(), &pairs.each_ref().map(|[nested, flat]| (&**nested, &**flat)));
}

#[test]
#[ignore = "needs clingo 5.8"]
fn a_negated_name_may_have_no_value() {
    assert_like_flat(
        &all_pipelines(),
        &[
            ("#const m = \"t\". {b}. g :- not (b and q(-m)).", "{b}. g :- not b."),
            ("#const m = #sup. #const n = m. {b}. g :- not (b and q(f(-n))).", "{b}. g :- not b."),
            ("#const m = \"t\". #const n = -m. {b}. g :- not (b and q(n)).", "{b}. g :- not b."),
            ("#const m = \"t\". d(1). g :- not forall X (d(X) -> not q(X,-m)).", "d(1). g."),
        ],
    );
}

/// Asserts that each of `tests` stops a recursion where `r(X)` has the `last` value, and that gringo sees it.
fn assert_evaluated(pipeline: &Pipeline, tests: &[(&str, u8)]) {
    const FACTS: &str = "d(1..3). e(1,2;2,3). #show r/1.";
    let nested = |(test, _): &(&str, u8)| {
        format!("{FACTS} r(0). r(X+1) :- r(X), (X < 9 or X > 99), {test}.")
    };
    let pairs: Vec<_> = tests.iter().map(|it| (nested(it), format!("r(0..{}).", it.1))).collect();
    let flat: Vec<_> = pairs.iter().map(|pair| text_of(pipeline, &pair.0)).collect();
    for (grounded, text) in clingo_grounding_of_each(&flat).iter().zip(&flat) {
        assert!(grounded.has_only_facts, "{text}");
    }
    let pairs: Vec<_> = pairs.iter().map(|pair| (&*pair.0, &*pair.1)).collect();
    assert_like_flat(std::slice::from_ref(pipeline), &pairs);
}

#[test]
#[ignore = "needs clingo 5.8"]
fn under_whole_gringo_evaluates_each_test_of_a_recursion() {
    assert_evaluated(
        &passes::whole(),
        &[
            ("not forall K (d(K) -> K <= X)", 3),
            ("not exists K (e(K,_) and forall Z (e(K,Z) -> Z <= X))", 2),
            ("not exists K ((d(K) or K = X) and not exists Z (d(Z) and Z+K > X))", 4),
            ("not #count{ K : d(K), K <= X } = 2", 2),
            ("not 1 < #count{ K : d(K), K <= X } < 8/2", 2),
            ("not not #sum{ K : d(K), K <= X } < 3", 2),
            ("#count{ K : d(K), not exists Z (e(K,Z) and Z < X) } > 1", 4),
            ("#count{ K : d(K), exists Z (e(K,Z) and not exists W (d(W) and W+Z > X+2)) } < 2", 4),
            ("N = #count{ K : d(K), forall Z (e(K,Z) -> Z > X) }, N > 1", 3),
            ("{ d(K) : not exists Z (d(Z) and Z+K > X) } != 2", 5),
            ("forall K (d(K) and #count{ Z : d(Z), Z < X } > 4/K -> K < 3)", 3),
        ],
    );
}

#[test]
#[ignore = "needs clingo 5.8"]
fn under_compact_gringo_evaluates_the_tests_that_have_such_a_form() {
    assert_evaluated(
        &passes::compact(),
        &[
            ("not exists K (d(K) and K+3 < X)", 5),
            ("not #count{ K : d(K), K <= X } >= 3", 3),
            ("not not #max{ K : d(K), K <= X } < 2", 2),
            ("not not exists K (e(X+1,K) and d(K))", 2),
            ("d(X+1), not not exists K (d(K) and K > X+1)", 2),
        ],
    );
}

#[test]
fn wide_and_deep_rules_give_linear_output() {
    let each = |count: usize, text: &str, between: &str| {
        let parts = (0..count)
            .map(|at| text.replace('@', &at.to_string()).replace('$', &(at + 1).to_string()));
        parts.collect::<Vec<_>>().join(between)
    };
    // What comes first, what is repeated, what stands between, what comes last, and what closes each repeat.
    let families = [
        ["h(X,Y) :- 0 < X < n, 0 < Y < n, X != Y, ", "(not a@(X) or not b@(Y))", ", ", "", ""],
        ["h(X) :- 0 < X < n, ", "(a@(X) or X != @)", ", ", "", ""],
        ["{ c(X,Y) : 0 < Y < X } :- X = 1..9, ", "(X < @ or X > $)", ", ", "", ""],
        ["#external x(X) : d(X), #count{ Y : e(X,Y) } > 1, ", "(a@(X) or b@(X))", ", ", "", ""],
        ["h :- 1 = #count{ X : d(X), ", "(a@(X) or not b@(X))", ", ", " }", ""],
        ["h :- forall X (d(X) and ", "(a@(X) or not b@(X))", " and ", " -> c(X))", ""],
        ["h :- forall X (", "(a@(X) or b@(X))", " and ", " -> c(X))", ""],
        ["h :- forall X (d(X) and ", "(a@(X) or b@(X) and ", "", "c(X)", ")"],
        ["#project x(X) : ", "(a@(X) or not b@(X))", ", ", "", ""],
        [":- d(X), ", "(a@(X) <-> ", "", "c(X)", ")"],
        [":- d(X), d(Y), ", "(a@(X,Y) <-> ", "", "c(X)", ")"],
        ["h(X0) :- d(X0), ", "(g(X@) or not b(X@) and exists X$ (X$ = X@+1 and ", "", "c", "))"],
        ["h(X0) :- d(X0), ", "X$ = X@+1, (a(X$) or not b(X$))", ", ", "", ""],
    ];
    for [first, repeated, between, last, closing] in families {
        let end = if first.starts_with("h :- forall") && !closing.is_empty() {
            " -> k(X))."
        } else {
            "."
        };
        for pipeline in [passes::compact(), passes::whole()] {
            let [small, large] = [60, 240].map(|count| {
                let text =
                    [first, &each(count, repeated, between), last, &closing.repeat(count), end]
                        .concat();
                text_of(&pipeline, &text).len() as f64 / text.len() as f64
            });
            assert!(
                large < 1.3 * small,
                "{first}{repeated}: {small} and then {large} bytes for each"
            );
        }
    }
}

#[test]
fn a_ground_rule_has_the_same_lines_beside_any_rule_with_variables() {
    const GROUND: &str = "a :- not not b. c :- (a and b) or not (a or b).";
    let lines = |text: &str| -> BTreeSet<String> {
        let flat = text_of(&passes::compact(), text);
        flat.lines().filter(|line| !line.contains(['X', '#'])).map(str::to_owned).collect()
    };
    let [alone, beside_plain, beside_nested] = ["", "p(X) :- q(X).", "p(X) :- q(X) or r(X)."]
        .map(|other| lines(&format!("{GROUND} {other}")));
    assert_eq!(beside_plain, beside_nested);
    assert!(beside_plain.contains("a :- not not b.") && !alone.contains("a :- not not b."));
}

#[test]
fn counts_inside_counts_stay_small_in_a_recursion() {
    let counts: String =
        (0..16).map(|at| format!("#count{{ Y{at} : d(Y{at}), Y{at} < X, ")).collect();
    let text = format!("r(0). r(X+1) :- r(X), {counts}a(X){}.", " } = 1".repeat(16));
    assert!(text_of(&passes::whole(), &text).len() < 40 * text.len());
}

#[test]
fn a_denial_without_atoms_is_flattened_and_a_computed_constant_is_no_value() {
    let text = "h(X) :- d(X), not not forall V (-2 < V <= 0 -> (0-V <= V-0 | 4-X = 4-2)).";
    assert!(!text_of(&passes::compact(), text).contains("exists"));
    let text = "#const k = 3-4. forall V (p(V) -> p(V)) :- p(k) | not (not p(k) | not p(3)).";
    let mut cx = denest::Context::new();
    let program = crate::support::read_into(&mut cx, text);
    denest::verify::Checker::new(&passes::Lift).all(&mut cx, &program).unwrap();
}
