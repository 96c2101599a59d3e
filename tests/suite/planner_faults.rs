//! Programs on which a rewrite is tempting and wrong, or makes clingo complain.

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
