//! The chain of passes for rules with variables, and the cases where its steps meet.

use denest::passes::{
    self, Admit, Classical, CountPairs, Define, HeadLabels, Heads, Inward, Lower, Plan, PlanAll,
    PlanWhole, Scope, SplitJoins,
};
use denest::verify::strategy::Shape;
use denest::verify::{Checker, assert_pass};
use denest::{Context, Form, Pass, Pipeline, emit, translate};

use crate::support::{assert_refused, clingo_steps_of_each, denest, read_into};

/// `compact` or `whole`, with a planner that chooses at random.
pub(crate) fn at_random(seed: u64, is_whole: bool) -> Pipeline {
    match is_whole {
        true => around(PlanWhole::at_random(seed), WHOLE),
        false => around(
            Plan::at_random(seed),
            "admit,scope,heads,head-labels,inward,classical,random,define,lower,compact",
        ),
    }
}

/// The same for `optimise`.
pub(crate) fn all_at_random(seed: u64) -> Pipeline {
    around(PlanAll::at_random(seed), WHOLE)
}

const WHOLE: &str =
    "admit-whole,scope,heads,head-labels,inward,classical,positive,random,lower,compact";

fn around(planner: impl Pass + 'static, names: &str) -> Pipeline {
    let mut registry = passes::registry();
    registry.register(Pipeline::new("random").then(planner).unwrap()).unwrap();
    registry.register(passes::compact()).unwrap();
    registry.pipeline(names.split(',')).unwrap()
}

macro_rules! alone {
    ($($test:ident: $pass:expr,)*) => {$(
        #[test]
        fn $test() {
            assert_pass(&$pass);
        }
    )*};
}

alone! {
    admit_keeps_its_promises: Admit,
    scope_keeps_its_promises: Scope,
    heads_keeps_its_promises: Heads,
    head_labels_keeps_its_promises: HeadLabels,
    inward_keeps_its_promises: Inward,
    classical_keeps_its_promises: Classical,
    plan_keeps_its_promises: Plan::new(),
    plan_whole_keeps_its_promises: PlanWhole::new(),
    plan_all_keeps_its_promises: PlanAll::new(),
    define_keeps_its_promises: Define,
    lower_keeps_its_promises: Lower,
    split_joins_keeps_its_promises: SplitJoins,
    count_pairs_keeps_its_promises: CountPairs,
    multiply_heads_keeps_its_promises: passes::registry().get("multiply-heads").unwrap(),
    multiply_bodies_keeps_its_promises: passes::registry().get("multiply-bodies").unwrap(),
}

#[test]
fn every_plan_is_sound_whatever_the_estimate_says() {
    for seed in 0..4 {
        Checker::new(&at_random(seed, seed % 2 == 1))
            .explore(Shape::new(Form::Theory), 300, seed)
            .unwrap();
    }
}

pub(crate) fn all_pipelines() -> Vec<Pipeline> {
    let named = [
        passes::compact(),
        passes::whole(),
        passes::optimise(),
        passes::paper(),
        passes::distributive(),
    ];
    let random = (0..6).map(|seed| at_random(seed, seed > 3)).chain([all_at_random(0)]);
    named.into_iter().chain(random).collect()
}

pub(crate) fn text_of(pipeline: &Pipeline, text: &str) -> String {
    let (mut cx, mut out) = (Context::new(), Vec::new());
    let program = read_into(&mut cx, text);
    let flat = pipeline
        .run(&mut cx, &program)
        .unwrap_or_else(|error| panic!("{}: {text}: {error}", pipeline.name()));
    emit::gringo(&cx, &flat, emit::Options::new(), &mut out).unwrap();
    String::from_utf8(out).unwrap()
}

/// Asserts that under each of `pipelines`, each nested text has the answer sets of the flat text beside it.
pub(crate) fn assert_like_flat(pipelines: &[Pipeline], pairs: &[(&str, &str)]) {
    let mut texts = Vec::new();
    for (nested, flat) in pairs {
        texts.push((*flat).to_owned());
        texts.extend(pipelines.iter().map(|pipeline| text_of(pipeline, nested)));
    }
    for (answers, (nested, _)) in
        clingo_steps_of_each(&texts).chunks(pipelines.len() + 1).zip(pairs)
    {
        assert_ne!(answers[0], ["refused"], "{nested}");
        for (found, pipeline) in answers[1..].iter().zip(pipelines) {
            assert_eq!(*found, answers[0], "{}: {nested}", pipeline.name());
        }
    }
}

#[test]
#[ignore = "needs clingo 5.8"]
fn labels_in_heads_keep_their_reverse_rules_and_define_nothing_else() {
    assert_like_flat(
        &all_pipelines(),
        &[
            (
                "#external z. (m and n) | (o and r) :- k. (k and (m and n)) | (u and w).",
                "#external z. m|o :- k. m|r :- k. n|o :- k. n|r :- k. k|u. k|w. m|u. m|w. n|u. n|w.",
            ),
            (
                "#external x. [free] #external y. [free] h :- #sum{ 2 : x -> y; 1 : y } != 2.",
                "#external x. [free] #external y. [free] h :- x. h :- y.",
            ),
            ("k. y :- #count{ 1 : (k -> y); 2 : y } != 1. #external z.", "k. y."),
            ("#external y. [free] {k}. x : (k -> y).", "#external y. [free] {k}. x. :- k, not y."),
            (
                "{x;y}. #program step(t). h(t) :- 1 = #sum{ 1 : x <-> y }.",
                "{x;y}. #program step(t). h(t) :- x, y. h(t) :- not x, not y.",
            ),
            (
                "n(1..2). #program step(t). (u(X) and w(X)) : n(X) :- t = 2.",
                "n(1..2). #program step(t). u(1)|u(2) :- t = 2. w(X) :- u(X), t = 2.",
            ),
        ],
    );
}

#[test]
#[ignore = "needs clingo 5.8"]
fn terms_without_one_value_mean_the_same_under_every_label() {
    assert_like_flat(
        &all_pipelines(),
        &[
            ("q(2). {g}. h :- ((q(1;2) -> g) -> k).", "q(2). {g}. h :- not g."),
            ("n(1). h :- ((k -> q(x+1)) -> g). {k}.", "n(1). {k}. h :- k."),
            (
                "#const z = 1/0. {k}. (q(z) and g) | (m and n) :- k. #show g/0. #show m/0.",
                "{k}. g | m :- k. #show g/0. #show m/0.",
            ),
            (
                "#const y = z. #const z = x*2. n(1). h :- not forall X (n(X) -> not q(X,y)).",
                "n(1). h.",
            ),
            (
                "w(1,2). w(2,x). ok :- forall I C (w(I,C) -> C+1 < 9). no :- not forall I C (w(I,C) -> C+1 < 9).",
                "w(1,2). w(2,x). no.",
            ),
            ("n(0). h(X) :- n(X), not (n(X) -> 1/X = 1).", "n(0). h(0)."),
            ("n(0;1). {q(1)}. :- n(X), not (q(1/X) <-> X > 0).", "n(0;1). q(1)."),
            (
                "#theory t { term { - : 1, unary }; &z/0 : term, body }. n(1..3). k(2). h(X) :- k(X), (n(X), &z{X} or X > 5), (n(X) or X > 6).",
                "#theory t { term { - : 1, unary }; &z/0 : term, body }. n(1..3). k(2). h(2) :- &z{2}.",
            ),
        ],
    );
}

#[test]
#[ignore = "needs clingo 5.8"]
fn safe_rules_are_accepted_and_stay_safe() {
    assert_like_flat(
        &all_pipelines(),
        &[
            (
                "q(m). h(X) :- b <= X <= y, (not r(X) or not s(X)), (X = Y or X = g(Y)), (q(Y) or r(Y)).",
                "q(m). h(m).",
            ),
            (
                "#const k = 3. {r(1)}. h(X) :- 0 < X < k, (not r(X) or X > 1), (r(X) or X < 3).",
                "{r(1)}. h(2). h(1) :- not r(1).",
            ),
            (
                "#const k = 2. {s}. d(5). g(V) :- 0 <= Y <= z, Y = V, (not s or not 1 >= Y), (d(V) or 0 < V <= k).",
                "{s}. d(5). g(2;5). g(1) :- not s.",
            ),
            (
                "#const k = 2. {s}. g(V) :- 0 <= Y <= z, Y = V, 0 < V <= k, (not s or not g(Y+1)).",
                "{s}. g(2). g(1) :- not s.",
            ),
            ("h(X,Y) :- (X = 2 or X = 3), (0 < Y < X or Y = 9).", "h(2,1). h(3,1..2). h(2..3,9)."),
            (
                "{r(2)}. { h(Y) : 0 < Y < X } :- (X = 2 or X = 3), (r(X) or not r(X)).",
                "{r(2)}. {h(1..2)}.",
            ),
            (
                "{q(1..2)}. n(1). #heuristic q(X) : forall Y (n(Y) -> q(Y) or not w(X,Y)), (X < 2 or not n(X)). [1,true]",
                "{q(1..2)}. n(1).",
            ),
            (
                "q(g(1);m). h(Y) :- q(Y), forall Z (Z = Y -> Z = g(_) or Z = (_,_)).",
                "q(g(1);m). h(g(1)).",
            ),
            (
                "n(1..2). -q(1,1). h(Y) :- n(Y), not forall Z (Z = Y -> -q(Z,_)).",
                "n(1..2). -q(1,1). h(2).",
            ),
            (
                "n(1..2). w(1,2). h(X) :- n(X), forall Y (not w(X,Y) or not n(Y)).",
                "n(1..2). w(1,2). h(2).",
            ),
            (
                "n(1). w(1,2). {w(2,1)}. h :- forall X Y (n(X) -> (w(X,Y) <-> w(Y,X))).",
                "n(1). w(1,2). {w(2,1)}. h :- w(2,1).",
            ),
            (
                "n(1). {u(1); w(1)}. :- n(X), not (u(X) <- w(X) and n(X)).",
                "n(1). {u(1); w(1)}. :- w(1), not u(1).",
            ),
            (
                "{p(1..2)}. #external x(X) : p(X), #min{ X,G : (G = 1..3 or G = X+1), (G > 0 or p(2)), (G != X or not p(G)) } = 2. [true]",
                "{p(1..2)}. x(2).",
            ),
            (
                "{s}. d(1). :- 0 < Y <= X, (r(X) or X != Y), (d(X) or X = 1..3), d(G), not G >= G, not s.",
                "{s}. d(1).",
            ),
            ("#const n = 6. k. #show (n)/2..4 : k.", "k. #show 3. #show 4."),
        ],
    );
}

#[test]
#[ignore = "needs clingo 5.8"]
fn each_suggestion_has_the_answer_sets_that_its_author_meant() {
    const GRAPH: &str = "n(1..3). w(1,2). w(2,3). {on(1..3)}. ";
    let mut pairs = Vec::new();
    for (rule, meant) in [
        ("out(X) <-> exists Y (w(Y,X) and on(Y)) :- n(X).", "out(X) :- w(Y,X), on(Y)."),
        (
            "far(X) <-> exists Y (w(Y,X) and (on(Y) or far(Y))).",
            "far(X) :- w(Y,X), on(Y). far(X) :- w(Y,X), far(Y).",
        ),
        ("out(X) <-> (w(Y,X) and on(Y)) :- n(X).", "out(X) :- w(Y,X), on(Y)."),
        (
            "on(X) -> exists Y (w(X,Y) and on(Y)).",
            "ok(X) :- w(X,Y), on(Y). :- on(X), not ok(X). #show on/1.",
        ),
        ("h(X) :- n(X), forall Y (w(X,Y) -> w(Y,Z) and on(Z)).", "h(1) :- on(3). h(3)."),
        ("h(X) :- n(X), forall Y (not w(X,Y) or on(Y)).", "h(X) :- n(X), on(Y) : w(X,Y)."),
        ("h(X) :- n(X), forall Y (1 <= Y < X -> on(Y)).", "h(X) :- n(X), on(Y) : Y = 1..X-1."),
        ("h(X) :- n(X), forall Y (X > Y and Y > 0 -> on(Y)).", "h(X) :- n(X), on(Y) : Y = 1..X-1."),
        ("h(X) :- n(X), not (w(X,Y) and on(Y)).", "h(X) :- n(X), not on(Y) : w(X,Y)."),
        ("h(X) :- n(X), (w(X,Y) -> on(Y)).", "h(X) :- n(X), on(Y) : w(X,Y)."),
        ("h :- not (on(1..2) and on(3)).", "h :- not on(1), not on(2). h :- not on(3)."),
        (
            "h(X) :- n(X), (forall Y (w(X,Y) -> on(Y)) -> on(X)).",
            "h(X) :- on(X). h(X) :- w(X,Y), not on(Y).",
        ),
    ] {
        let run = denest(&["translate"], rule);
        let example =
            run.stderr.split_once("for example: `").unwrap_or_else(|| panic!("{}", run.stderr)).1;
        let shown = if meant.contains("#show") { " #show on/1." } else { "" };
        pairs.push((
            format!("{GRAPH}{}{shown}", example.trim_end().trim_end_matches('`')),
            format!("{GRAPH}{meant}"),
        ));
    }
    assert_like_flat(
        &[passes::compact()],
        &pairs.iter().map(|it| (&*it.0, &*it.1)).collect::<Vec<_>>(),
    );
}

#[test]
fn a_rule_that_cannot_be_mended_gets_no_suggestion() {
    for text in [
        "h(X) :- n(X), forall Y (e(X,Y) or Y < X).",
        "n(N) :- #count{ 1 : N = #count{ X : p(X) } } > 0, (a or b).",
    ] {
        let run = denest(&["translate"], text);
        assert!(run.status == Some(2) && !run.stderr.contains("for example"), "{}", run.stderr);
    }
}

#[test]
fn other_spellings_are_named_with_ours() {
    for (text, words) in [
        ("h :- forall X (p(X) => q(X)).", "write `->`"),
        ("h(X) :- n(X), (X > 1 => q(X)).", "write `->`"),
        ("h(X) :- n(X), (p(X) <=> q(X)).", "write `<->`"),
        ("h(X) :- n(X), (p(X) || q(X)).", "write `|`"),
        ("h :- exists Y: p(Y).", "`exists Y (p(Y)"),
        ("h :- forall X in 1..3 (p(X)).", "`forall X (X = 1..3 -> p(X))`"),
        ("h :- exists X in node (p(X)).", "`exists X (X = 1..3 and p(X))`"),
    ] {
        assert_refused(&denest(&["translate"], text), &[words]);
    }
    assert_eq!(translate("h :- exists X in(X).").unwrap(), "h :- in(X).\n");
}

#[test]
fn readings_that_may_surprise_get_a_warning() {
    for (text, words, count) in [
        (":- n(X), a(X) <- b(X).", "compares two terms", 1),
        (":- n(X), not (a(X) <- b(X)).", "compares two terms", 0),
        (":- n(X), X <- 1.", "compares two terms", 0),
        ("h :- a, b or c.", "groups more loosely", 1),
        ("h :- a, (b or c).", "groups more loosely", 0),
        ("a, b | c :- d; e, f.", "groups more loosely", 0),
    ] {
        let run = denest(&["translate", "--dialect=clingo"], text);
        assert_eq!((run.status, run.stderr.matches(words).count()), (Some(0), count), "{text}");
    }
}

#[test]
fn a_long_unsafe_rule_is_refused_without_distributing_it() {
    for disjunction in ["(a@(X) or b@(Y))", "(a@(X) or X = Y+@)", "(a@(X) or (b@(Y) and X < Y))"] {
        let body: Vec<_> =
            (0..20_000).map(|at| disjunction.replace('@', &at.to_string())).collect();
        // Distributing even once would pass this limit.
        let run =
            denest(&["translate", "--distribute-limit=1"], format!("h(X) :- {}.", body.join(", ")));
        assert_refused(&run, &["`X` is unsafe"]);
    }
}

#[test]
fn a_late_refusal_names_the_rule_as_it_was_written() {
    let run = denest(
        &["translate"],
        "a.\nh(Y) :- not (b and c), 1 { X < Y : n(X), (p(X) or q(X)) }, n(Y).",
    );
    assert_refused(&run, &[":2:", "counted once for each disjunct"]);
}
