//! What the planner chooses, and the pipeline `whole`.

use denest::{Guarantees, Pass, passes};

use crate::chain::{assert_like_flat, at_random, text_of};
use crate::support::{assert_refused, denest};

fn short(flags: &[&str], text: &str) -> String {
    let run = denest(&[&["translate", "--labels=short", "--no-show"], flags].concat(), text);
    assert_eq!(run.status, Some(0), "{}", run.stderr);
    run.stdout
}

#[test]
fn one_text_gets_the_plan_that_suits_each_instance() {
    const RULE: &str = "{ on(X,Y) } :- may(X,Y). :- on(X,Y), on(X,Z), (Y < Z and X != 0).";
    let plan = |facts| short(&["--pipeline=whole"], &format!("{facts} {RULE}"));
    assert!(plan("may(1..20,1..200).").contains("#count"));
    assert!(!plan("may(X,X..X+1) :- X = 1..2000.").contains("#count"));
}

#[test]
fn compact_does_not_split_off_the_pairs_of_one_predicate() {
    let flat = short(&[], ":- at(A,T), at(B,T), A != B, exists C (near(A,C) and near(C,B)).");
    assert!(flat.lines().any(|rule| rule.starts_with(":- at(A,T), at(B,T)")), "{flat}");
}

#[test]
fn a_label_that_several_rules_use_is_defined_once() {
    let text = "{ has(1..50,1..50) }. gives(1..50,1..20). need(1..50,1..20). clash(1..9,10..20).
        :- need(U,P), not exists R (has(U,R) and gives(R,P)).
        :- clash(P,Q), exists R (has(U,R) and gives(R,P)), exists S (has(U,S) and gives(S,Q)).";
    for pipeline in ["--pipeline=compact", "--pipeline=whole"] {
        let flat = short(&[pipeline], text);
        assert!((1..=2).contains(&flat.matches(", gives(").count()), "{flat}");
    }
}

#[test]
fn explain_gives_a_line_for_each_planned_rule() {
    let flat = short(
        &["--explain"],
        "p(1). h(X) :- n(X), (a(X) or not b(X)). :- n(X), not exists Y (e(X,Y) and a(Y)).",
    );
    let lines: Vec<_> = flat.lines().filter(|line| line.starts_with("% plan for")).collect();
    assert!(lines.len() == 2 && lines.iter().all(|line| line.contains("estimated size")), "{flat}");
    assert!(lines[0].contains("distributed `or`") && lines[1].contains("label"), "{flat}");
}

#[test]
fn whole_declares_just_what_it_has_and_compact_names_it() {
    let guarantees = Guarantees::POLYNOMIAL | Guarantees::FAITHFUL;
    assert_eq!(passes::whole().guarantees(), guarantees | Guarantees::EQUIVALENT_ON_INSTANCES);
    let query = "n(N) :- N = #count{ S : s(S), forall C (r(C) -> p(S,C)) }.";
    assert_refused(&denest(&["translate"], query), &["--pipeline whole"]);
    assert!(short(&["--pipeline=whole"], query).contains("aux_1(S)"));
    for more in ["p(S,S) :- n(S).", "#script (python) #end."] {
        assert_refused(
            &denest(&["translate", "--pipeline=whole"], format!("{query} {more}")),
            &["not not"],
        );
    }
}

#[test]
fn whole_labels_the_disjunctions_of_a_condition() {
    let tests: Vec<_> = (0..16).map(|at| format!("(a{at}(X) or not b{at}(X))")).collect();
    let text = format!("h :- #count{{ X : n(X), {} }} > 1.", tests.join(", "));
    assert!(text_of(&passes::whole(), &text).len() < 10_000);
}

#[test]
#[ignore = "needs clingo 5.8"]
fn whole_takes_premises_that_no_recursion_runs_through() {
    let pipelines: Vec<_> =
        (0..5).map(|seed| at_random(seed, true)).chain([passes::whole()]).collect();
    assert_like_flat(
        &pipelines,
        &[
            (
                "s(1..2). r(a;b). {p(1..2,(a;b))}. n(N) :- N = #count{ S : s(S), forall C (r(C) -> p(S,C)) }. #show n/1. #show p/2.",
                "{p(1..2,(a;b))}. ok(S) :- p(S,a), p(S,b). n(N) :- N = #count{ S : ok(S) }. #show n/1. #show p/2.",
            ),
            (
                "e(1,2;2,3). {k(1..3)}. g(1). g(Y) :- g(X), e(X,Y), forall Z (k(Z) and #count{ W : k(W), W < X } > 0 -> Z <= Y).",
                "e(1,2;2,3). {k(1..3)}. g(1..3).",
            ),
            (
                "n(1..2). {a(1..2); b(1..2)}. h(X) : n(X), (a(X) -> b(X)). #show h/1. #show a/1. #show b/1.",
                "{a(1..2); b(1..2)}. c(X) :- b(X). c(X) :- X = 1..2, not a(X). h(X) : c(X). #show h/1. #show a/1. #show b/1.",
            ),
            (
                "n(1..2). {a(1..2)}. h(M) :- M = #max{ C : n(X), C = #count{ Y : a(Y), Y <= X } }.",
                "n(1..2). {a(1..2)}. h(C) :- C = #count{ Y : a(Y) }.",
            ),
        ],
    );
}

#[test]
#[ignore = "needs clingo 5.8"]
fn counts_and_splits_keep_the_answer_sets() {
    let pipelines: Vec<_> = (0..40).map(|seed| at_random(seed, seed % 2 == 0)).collect();
    let rules = [
        "at(X,Y), at(X,Z), Y != Z",
        "at(X,Y), at(U,V), (X,Y) < (U,V), X/2 = U/2",
        "at(X,Y), at(U,V), X > U, w(Y,K), w(V,K)",
        "at(X,Y), at(U,Y), not X = U, not w(X,_), not w(U,_)",
        "at(X,Y), at(U,V), 4/X != 4/U, Y = V",
        "at(X,Y), at(Y,Z), at(Z,W), X < Z, w(W,_)",
        "at(X,Y), at(Y,X), X < Y",
        "at(X,Y), at(X,Z), Y < Z, w(Y,1)",
    ];
    let texts = rules.map(|body| {
        ["(@)", "@"]
            .map(|it| format!("{{at(0..2,0..2)}}. w(0..1,1). :- {}.", it.replace('@', body)))
    });
    assert_like_flat(
        &pipelines,
        &texts.iter().map(|[nested, flat]| (&**nested, &**flat)).collect::<Vec<_>>(),
    );
    let counted = texts
        .iter()
        .filter(|[nested, _]| pipelines.iter().any(|it| text_of(it, nested).contains("#count")));
    assert!(counted.count() >= 5);
}

#[test]
fn plain_rules_change_only_when_asked() {
    let text =
        "{ e(1..50,1..50) }.\nfar(A,D) :- e(A,B), e(B,C), e(C,D).\n:- e(A,T), e(B,T), A < B.\n";
    assert_eq!(short(&["--pipeline=whole"], text), text);
    let flat = short(&["--passes=count-pairs,split-joins"], text);
    assert!(flat.contains("aux_1") && flat.contains("#count"), "{flat}");
}

#[test]
fn a_test_over_facts_is_not_left_to_the_solver_and_a_guess_is_projected() {
    let text = "{ move(X,X+1..X+4,T) } :- X = 1..99, T = 1..99. at(1).
        :- move(X,Y,T), not (T = 1 and at(X) or exists W (move(W,X,T-1))).";
    let flat = short(&["--pipeline=whole"], text);
    assert!(flat.contains(":- move(X,_,T), not T = 1, not aux_1(X,T).\n"), "{flat}");
    assert!(flat.contains(":- move(X,_,T), not at(X), not aux_1(X,T).\n"), "{flat}");
}

#[test]
fn a_join_is_split_inside_a_recursion() {
    let text = "new(X,X/8) :- X = 0..959. load(X,X\\12,X*7\\960) :- X = 0..319. store(X,F,Y) :- load(Y,F,X).
        pt(V,H) :- new(V,H) or exists B C F O W (load(V,F,B) and store(C,F,W) and pt(B,O) and pt(C,O) and pt(W,H)).";
    let flat = short(&["--pipeline=whole"], text);
    assert!(flat.lines().all(|rule| rule.matches("pt(").count() < 4), "{flat}");
}

#[test]
fn the_least_is_a_min_over_facts_and_a_chain_over_guesses() {
    const RULE: &str = "first(X) :- p(X), forall Y (p(Y) -> X <= Y).";
    let plan = |facts| short(&["--pipeline=whole"], &format!("n(1..500). {facts} {RULE}"));
    assert!(plan("p(X) :- n(X).").contains("= #min{ Y1 : p(Y1) }"));
    assert!(plan("{ p(X) } :- n(X).").contains("aux_2(V) :- aux_2(T), "));
}

#[test]
fn a_distance_gets_a_range_only_if_that_is_narrow() {
    let plan = |most| {
        short(
            &["--pipeline=whole"],
            &format!("n(1..500). h(X,Y) :- n(X), (n(Y) and |X-Y| <= {most})."),
        )
    };
    assert!(plan(2).contains("D = -2..2"));
    assert!(!plan(100_000).contains("D = "));
}

#[test]
fn diagonals_are_counted_by_their_keys() {
    let flat = short(&[], ":- q(X,Y), q(U,V), X < U, (Y = V or |X-U| = |Y-V|).");
    assert_eq!(flat.matches("2 <= #count").count(), 3, "{flat}");
}

#[test]
fn optimise_rewrites_a_plain_rule_only_for_a_clear_gain() {
    const RULES: &str =
        "near(X,Y) :- n(X), n(Y), |X-Y| = 1.\nfar(X) :- near(X,Y), Y = 1, not n(Z) : near(Y,Z).\n";
    let plan = |facts| short(&["--pipeline=optimise"], &format!("{facts}\n{RULES}"));
    assert_eq!(plan("n(1..3)."), format!("n(1..3).\n{RULES}"));
    let flat = plan("n(1..999).");
    assert!(
        flat.contains("D = -1..1") && flat.ends_with(RULES.split_inclusive('\n').nth(1).unwrap()),
        "{flat}"
    );
    assert_eq!(passes::optimise().guarantees(), passes::whole().guarantees());
}

#[test]
fn a_plan_keeps_a_program_within_asp_core_2() {
    let facts: String = (1..60).map(|at| format!("n({at}). q({at}). ")).collect();
    for rule in [
        "h(S) :- p(S), (q(T) and S <= T and T < S+3).",
        "h(X) :- p(X), (q(U) and (X-U)*(X-U) <= 1).",
        "h(X) :- p(X), not exists Y (p(Y) and Y < X).",
        "s(S) :- S = #sum{ X : p(X) }. h(X) :- s(X), not exists Y (s(Y) and Y > X).",
    ] {
        for pipeline in ["--pipeline=compact", "--pipeline=whole"] {
            let flat = short(
                &[pipeline, "--to=asp-core-2"],
                &format!("{facts} {{ p(X) }} :- n(X). {rule}"),
            );
            assert!(flat.contains("h("), "{flat}");
        }
    }
}

#[test]
fn optimise_gives_no_label_to_a_part_that_may_be_grounded_twice() {
    const RULE: &str = "far(A,D) :- e(A,B), e(B,C), e(C,D).";
    let plan = |part| {
        short(&["--pipeline=optimise"], &format!("{{ e(1..50,1..50) }}. #program {part}. {RULE}"))
    };
    assert!(plan("again").contains(RULE) && plan("step(t)").contains("aux_1"));
}
