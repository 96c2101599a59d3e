//! `equiv` says "equivalent" only on evidence: its defaults, assumptions, and deciding all instances at once.

use std::collections::BTreeMap;

use denest::verify::{Comparison, Conclusion, Grounds};
use denest::{Context, Signature};
use fastrand::Rng;

use crate::comparing::{Folder, assert_says};
use crate::support::{assert_refused, cases, clingo_answers_of_each, denest, read_as_clingo};

fn inputs_of(text: &str) -> String {
    let run = Folder::with(text, text).equiv("--instances");
    run.stdout.lines().nth(1).unwrap().to_owned()
}

#[test]
fn a_predicate_that_cannot_start_itself_is_an_input() {
    for (text, inputs) in [
        ("e(Y,X) :- e(X,Y). n(X) :- e(X,_).", "e/2"),
        ("{ e(Y,X) : e(X,Y) }. h :- k.", "e/2 k/0"),
        ("a :- b. b :- a. c :- a.", "a/0 b/0"),
        ("p :- q, p. q :- r. r :- p. q :- x.", "p/0 x/0"),
        ("p(X) :- n(X), 1 { p(Y) }.", "n/1 p/1"),
        ("r(X) :- s(X) or r(X+1).", "s/1"),
        ("p :- not p. q :- 0 { q }.", "none"),
    ] {
        assert_eq!(inputs_of(text), format!("inputs: {inputs}"), "{text}");
    }
}

#[test]
fn an_empty_question_gets_no_verdict_and_an_unsafe_one_is_refused() {
    let alone = "--instances --z3 /nowhere --python /nowhere";
    assert_says(&Folder::with(":- p(X).", ":- p(Y).").equiv(alone), 3, &["no output in common"]);
    let renamed = Folder::with("k(X) :- n(X). h :- k(1).", "j(Y) :- n(Y). h :- j(1).").equiv(alone);
    assert_says(&renamed, 0, &["same statements", "only in a.lp: k/1", "only in b.lp: j/1"]);
    let scripted =
        |name| format!("#script (python)\ndef main(control): pass\n#end. {name}. h :- {name}.");
    assert_says(&Folder::with(&scripted("k"), &scripted("j")).equiv(alone), 3, &["`main`"]);
    let unsafe_rule = "n(1). h(X) :- not n(X).";
    for flags in ["", "--strong", alone] {
        assert_refused(
            &Folder::with("n(1).", unsafe_rule).equiv(flags),
            &["b.lp", "`X` is unsafe"],
        );
    }
    assert_refused(&denest(&["verify"], unsafe_rule), &["`X` is unsafe"]);
}

#[test]
#[ignore = "needs clingo 5.8 and z3"]
fn a_name_is_a_parameter_wherever_it_can_reach_a_number() {
    for (first, second) in [
        ("s(n). h(1..N) :- s(N).", "s(n). h(0..N) :- s(N)."),
        ("h(X) :- N = n, X = 1..N.", "h(X) :- N = n, X = 0..N."),
        ("s(f(m;n)). h(N+1) :- s(f(N)).", "s(f(m;n)). h(N+2) :- s(f(N))."),
        ("{ h }. :- #sum{ n : h } > 1.", "{ h }."),
        ("#const k = n. h(1..k).", "#const k = n. h(0..k)."),
        ("s(n). h(X) :- d(X), s(N), N < X, X < 9.", "s(n). h(X) :- d(X), s(N), N <= X, X < 9."),
        ("{ h(1..3) }. :- h(n).", "{ h(1..3) }."),
    ] {
        assert!(Folder::with(first, second).witness("--instances").contains("#const "), "{first}");
    }
    // Names that are only ordered among themselves are values.
    let with = |test| format!("c(red;blue). h(C,D) :- c(C), c(D), {test}.");
    assert_says(
        &Folder::with(&with("C < D"), &with("D > C")).equiv("--instances"),
        0,
        &["one instance"],
    );
}

#[test]
#[ignore = "needs clingo 5.8 and z3"]
fn what_the_instances_lack_is_named() {
    let (first, second) = ("h(X) :- n(X), e(X,_), X < k.", "h(X) :- n(X), e(_,X), X < k.");
    let with = |instances| {
        Folder::with(first, second).and("from.lp", instances).equiv("--instances-from from.lp")
    };
    assert_says(&with("#const k = 3. { edge(1..2,1..2) }."), 3, &["no fact of e/2, n/1"]);
    assert_says(&with("#const k = 3. n(1). { edge(1..2,1..2) }."), 3, &["no fact of e/2"]);
    assert_says(&with("n(1). { e(1,1) }."), 3, &["no `#const` for k"]);
    assert_says(&with("#const k = 3. n(1). { e(1..m,1) }."), 3, &["no `#const` for m"]);
    assert_says(&with("#const k = 3. n(1). { e(1,1) }."), 0, &["2 instances"]);
    let lone = Folder::with("#const k = 0. h(1..k).", "h(1..k).").equiv("--instances");
    assert_says(&lone, 3, &["only the first program has a `#const k`"]);
    let lone = Folder::with("h(1..k).", "#const k = 1. h(1..k).").equiv("--instances");
    assert_says(&lone, 1, &["only b.lp has a `#const k`"]);
    let values = ["#external a. [true]\n", "#external a. [false]\n"];
    let [one, other] =
        [values.concat(), [values[1], values[0]].concat()].map(|it| it + "#show a/0.");
    assert_says(&Folder::with(&one, &other).equiv("--instances"), 1, &[]);
    let inlined = Folder::with("k(X) :- n(X). h :- k(1).", "k(X) :- n(X). j :- k(2). h :- k(1).");
    assert_says(&inlined.equiv("--instances"), 0, &["same definitions"]);
}

#[test]
#[ignore = "needs clingo 5.8 and z3"]
fn assumptions_bound_the_search_and_serve_the_proof() {
    let (first, second) = ("h(X) :- start(X), cell(X).", "h(X) :- start(X).");
    assert_says(&Folder::with(first, second).equiv("--instances"), 1, &["--assume"]);
    let with = |text| Folder::with(first, second).and("well.lp", text);
    let flags = "--assume well.lp --time-limit 4";
    assert_says(
        &with(":- start(C), not cell(C).").equiv(flags),
        0,
        &["meets the assumptions", "z3"],
    );
    assert_says(&with("ok(C) :- cell(C). :- start(C), not ok(C).").equiv(flags), 3, &["over 1.."]);
    assert_eq!(with(":- start(C), not cell(C), C != 7.").witness(flags), "start(7).\n#show h/1.\n");
    let beyond = with("ok(C) :- cell(C). :- start(C), not ok(C). :- not start(9).").equiv(flags);
    assert!(beyond.status == Some(3) && !beyond.stdout.contains("over 1.."), "{beyond:?}");
    assert_says(&with(":- start(_). :- not start(_).").equiv(flags), 3, &["meets the assumptions"]);
    assert_says(&with(":- start(_). :- cell(_).").equiv(flags), 3, &["no instance with a fact"]);
    assert_refused(&with(":- start(C), not h(C).").equiv(flags), &["h/1", "no input"]);
    let given = with(":- start(C), not cell(C).").and("from.lp", "{ start(1); cell(1) }.");
    assert_says(&given.equiv("--assume well.lp --instances-from from.lp"), 0, &["3 instances"]);
    let given = given.and("from.lp", "start(1).");
    assert_refused(
        &given.equiv("--assume well.lp --instances-from from.lp"),
        &["no instance meets"],
    );
}

#[test]
#[ignore = "needs clingo 5.8 and z3"]
fn a_witness_marks_what_differs_and_a_failing_instance_is_skipped() {
    let many: String = (0..40).map(|at| format!("p{at}. ")).collect();
    let folder = Folder::with(
        &format!("{many} k :- n. h :- k, not n."),
        &format!("{many} k :- n, m. h :- k, not n."),
    );
    let run = folder.equiv("--instances");
    assert_says(&run, 1, &["to the one below lacks k.", "{k, … 40 more}", "`--outputs h/0,p0/0,"]);
    assert!(run.stdout.ends_with("added to both:\nn.\n"), "{run:?}");
    let weighed = |tuple| format!("{{ a }}. :~ a, w(W). [W*2000000000{tuple}]");
    let run = Folder::with(&weighed(",W"), &weighed(",W,c"))
        .equiv("--instances --z3 /nowhere --time-limit 3");
    assert_says(&run, 3, &["more took too long or failed"]);
}

const RULES: &[&str] = &[
    "{ a(X) } :- n(X).",
    "a(X) | b(X) :- n(X).",
    "a(X) :- n(X), not b(X). b(X) :- n(X), not a(X).",
    "e(Y,X) :- e(X,Y). n(X) :- e(X,_). { a(X) } :- n(X).",
    "size(k). n(1..N) :- size(N). 1 { a(X) : n(X) }.",
    "r(X) :- a(X). r(Y) :- r(X), e(X,Y).",
    ":- a(X), a(Y), e(X,Y), X < Y.",
    "r(X) :- n(X), not a(X). :- n(X), not r(X), not a(Y) : e(X,Y).",
    "c :- 2 { a(X) }. :- c, not e(1,2).",
    "b(X) :- n(X), a(Y) : e(X,Y).",
    ":~ a(X). [1,X]",
    ":~ a(X), e(X,Y), X < Y. [-X@2,X,Y]",
];
/// The first few make the choices.
const CHOICES: usize = 5;
const SLIPS: &[[&str; 2]] = &[
    ["X < Y", "X != Y"],
    ["X < Y", "Y > X"],
    ["e(X,Y)", "e(Y,X)"],
    ["1..N", "0..N"],
    [", not ", ", not not "],
    ["[1,X]", "[1]"],
    ["[1,X]", "[1,X,z]"],
    ["r(", "s("],
    ["2 {", "1 {"],
];

/// A program, and the same with one slip. `choices` of the rules may start it.
fn pair(rng: &mut Rng, choices: usize, rules: &[&str]) -> [String; 2] {
    let mut chosen = vec![RULES[rng.usize(..choices)]];
    chosen.extend(rng.choose_multiple(rules.iter().copied(), 3));
    let text = chosen.join("\n");
    let slips = SLIPS.iter().map(|[old, new]| text.replace(old, new)).filter(|it| *it != text);
    let slipped = rng.choice(slips.collect::<Vec<_>>()).filter(|_| rng.u8(..4) > 0);
    let slipped = slipped.unwrap_or_else(|| chosen[..3].join("\n"));
    [text, slipped].map(|it| it + "\n#show a/1.\n")
}

#[test]
#[ignore = "needs clingo 5.8 and z3"]
fn the_defaults_call_no_pair_equivalent_that_brute_force_tells_apart() {
    let mut counts = BTreeMap::<_, usize>::new();
    for seed in 0..u64::from(cases() / 20) {
        let texts = pair(&mut Rng::with_seed(seed), CHOICES, &RULES[CHOICES..RULES.len() - 2]);
        let mut facts = vec!["e(1,2).", "e(2,1).", "e(2,2)."];
        facts.extend(match (texts[0].contains("size"), texts[0].contains("n(X) :-")) {
            (true, _) => &["#const k = 2."][..],
            (_, true) => &[],
            _ => &["n(1).", "n(2)."],
        });
        let instance = |bits: usize| -> String {
            (0..facts.len()).filter(|at| bits >> at & 1 == 1).map(|at| facts[at]).collect()
        };
        let all =
            (0..1 << facts.len()).flat_map(|bits| texts.clone().map(|it| it + &instance(bits)));
        let mut answers = clingo_answers_of_each(&all.collect::<Vec<_>>());
        answers.iter_mut().for_each(Vec::dedup);
        let differ = answers.chunks(2).any(|pair| pair[0] != pair[1]);
        let run = Folder::with(&texts[0], &texts[1]).equiv("--instances --time-limit 2");
        assert!(
            matches!((differ, run.status), (_, Some(1 | 3)) | (false, Some(0))),
            "{texts:?} {run:?}"
        );
        *counts.entry((differ, run.status)).or_default() += 1;
    }
    println!("by whether brute force finds a difference, and by exit status: {counts:?}");
    assert!(counts.contains_key(&(true, Some(1))) && counts.contains_key(&(false, Some(0))));
}

#[test]
#[ignore = "needs clingo 5.8"]
fn deciding_all_instances_at_once_agrees_with_listing_them() {
    let mut counts = BTreeMap::<_, usize>::new();
    for seed in 0..u64::from(cases() / 20) {
        let (mut cx, texts) =
            (Context::new(), pair(&mut Rng::with_seed(seed), 3, &RULES[CHOICES..]));
        let [first, second] = texts.each_ref().map(|text| read_as_clingo(&mut cx, text));
        let generator = read_as_clingo(&mut cx, "n(1). { n(2); e(1,2); e(2,1); e(2,2) }.");
        let listing = Comparison::on_instances().without_z3().instances_from(generator);
        let listing = listing.outputs([Signature::new("a", 1)]);
        // With one instance to draw, the listing cannot end.
        let [listed, decided] = [listing.clone(), listing.most_instances(1)].map(|comparison| {
            match comparison.run(&mut cx, &first, &second, &Default::default()).unwrap().conclusion
            {
                Conclusion::Proved(Grounds::AllInstances(_) | Grounds::NoLoneAnswerSet) => "same",
                Conclusion::Different(_) => "different",
                Conclusion::Proved(_) => "the same statements",
                _ => "other",
            }
        });
        assert!(decided == listed || decided == "other", "{texts:?}");
        *counts.entry(decided).or_default() += 1;
    }
    println!("{counts:?}");
    assert!(counts["same"].min(counts["different"]) > counts.get("other").copied().unwrap_or(0));
}
