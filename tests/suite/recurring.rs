//! Random programs whose rules share subformulas, with externals, parts and terms that have no value. clingo solves
//! their translations step by step; the definitions judge a text in which the steps are written out.

use denest::semantics::{equilibrium_models, ground};
use denest::{Context, emit};
use fastrand::Rng;

use crate::chain::all_pipelines;
use crate::support::{clingo_steps_of_each, read_into};

const COMMON: &str = "n(0..1). {p(0)}.";
const DECLARATIONS: &str = "#const z = 1/0. #external x. [free] #external y. [true]";
/// What the externals mean while no head has them.
const EXTERNALS_AS_RULES: &str = "{x}. y.";

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn formula(rng: &mut Rng, depth: u32) -> String {
    if depth == 0 {
        let plain = ["p(X)", "g(X)", "x", "y", "k", "(g(X) and k)", "X > 0"];
        let without_value = ["n(1/X)", "g(X+c)", "n(z)", "1/X = 1", "g(X..1)", "p(X;1)"];
        let choices = if rng.u8(..4) == 0 { &without_value[..] } else { &plain };
        return pick(rng, choices).to_owned();
    }
    let [left, right] = [depth - 1, rng.u32(..depth)].map(|depth| formula(rng, depth));
    match rng.u8(..8) {
        0 | 1 => format!("({left} and {right})"),
        2..=4 => format!("({left} or {right})"),
        // The language refuses an interval or a pool under `not (…)`.
        5 => format!("not {left}").replace("..1", "").replace(";1", ""),
        6 => format!("not ({left} -> {right})").replace("..1", "").replace(";1", ""),
        _ => format!("forall Y (n(Y) and Y != X -> {})", left.replace('Y', "W").replace('X', "Y")),
    }
}

/// The rules of `base`, and those of `step(t)`, where `T` stands for the parameter.
fn parts(rng: &mut Rng) -> [String; 2] {
    let shared = [1, 2, 2].map(|depth| formula(rng, depth));
    let shared = shared.each_ref().map(String::as_str);
    let mut rule = |heads: &[&str]| {
        format!("{} :- n(X), {}, {}.\n", pick(rng, heads), pick(rng, &shared), pick(rng, &shared))
    };
    let heads = [
        "g(X)",
        "k",
        "(g(X) and k) or m",
        "{ g(X) }",
        "(g(1/X) and k) or (m and k)",
        "m : (x -> y)",
    ];
    [rule(&heads) + &rule(&heads), rule(&["s(T)", "(s(T) and not m) or not k"])]
}

/// In the format of `clingo_steps_of_each`.
fn judged(base: &str, step: &str) -> Vec<String> {
    let (mut text, mut lines) = (format!("{COMMON} {EXTERNALS_AS_RULES} {base}"), Vec::new());
    for at in 0..3 {
        let mut cx = Context::new();
        let program = read_into(&mut cx, &text.replace("(z)", "(1/0)"));
        let theory = ground(&mut cx, &program).unwrap();
        let sets = equilibrium_models(&cx, &theory).unwrap();
        lines.extend(sets.iter().map(|set| format!("{at}: {}", cx.display(set))));
        text += &step.replace('T', &(at + 1).to_string());
    }
    lines.sort();
    lines
}

#[test]
#[ignore = "needs clingo 5.8"]
fn shared_subformulas_keep_externals_parts_and_missing_values_apart() {
    let (mut rng, pipelines) = (Rng::with_seed(1), all_pipelines());
    let (mut texts, mut expected, mut refused) = (Vec::new(), Vec::new(), 0);
    for pipeline in pipelines.iter().cycle().take(400) {
        let [base, step] = parts(&mut rng);
        let text =
            format!("{COMMON} {DECLARATIONS} {base} #program step(t). {}", step.replace('T', "t"));
        let (mut cx, mut out) = (Context::new(), Vec::new());
        let program = read_into(&mut cx, &text);
        let Ok(flat) = pipeline.run(&mut cx, &program) else {
            refused += 1;
            continue;
        };
        emit::gringo(&cx, &flat, emit::Options::new(), &mut out).unwrap();
        texts.push(String::from_utf8(out).unwrap());
        expected.push((text, judged(&base, &step)));
    }
    let labelled = texts.iter().filter(|text| text.contains("aux_")).count();
    assert!(refused < 100 && labelled > 200, "{refused} refused, {labelled} with labels");
    for ((text, expected), found) in expected.iter().zip(clingo_steps_of_each(&texts)) {
        assert_eq!(*expected, found, "{text}");
    }
}
