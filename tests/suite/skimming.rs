//! Facts that are checked and copied, against facts that are read.

use std::collections::BTreeSet;

use denest::syntax::{Source, read, skim};
use denest::{Context, Translation, passes};
use fastrand::Rng;

use crate::support::denest;

/// Enough facts that the next ones are skimmed.
fn prelude() -> String {
    (0..10_000).map(|number| format!("n({number}).\n")).collect::<String>()
        + "p(0). p(0,0). p(0,0,0).\n"
}

/// A fact, or something that is nearly one.
fn near_fact(rng: &mut Rng, is_valid: bool) -> String {
    const PLAIN: [&str; 11] = [
        "0",
        "-7",
        "999999999",
        "a'",
        "v",
        "\"\"",
        "\"a. %,)é\"",
        "f(g(1), x)",
        " 1 ",
        "f(a )",
        "and",
    ];
    const OTHER: [&str; 12] = [
        "-0",
        "0x1F",
        "2147483647",
        "-a",
        "(1,2)",
        "f()",
        "1+1",
        "1..2",
        "\"\\\"\"",
        "#sup",
        "1;2",
        "_a",
    ];
    const WRONG: [&str; 9] = ["01", "2147483648", "1a", "not", "\"a", "", "f(", "1 2", "\"\\q\""];
    let count = rng.usize(1..=3);
    let argument = |_| match rng.u8(..8) {
        0 if !is_valid => WRONG[rng.usize(..WRONG.len())],
        1 => OTHER[rng.usize(..OTHER.len())],
        _ => PLAIN[rng.usize(..PLAIN.len())],
    };
    let arguments = (0..count).map(argument).collect::<Vec<_>>().join(",");
    format!(
        "p({arguments}){}",
        [".\n", ". ", ".", ".\r\n", " .", ". % p(9).\n", " :- a.\n"][rng.usize(..7)]
    )
}

#[test]
fn skimming_gives_the_lines_of_reading() {
    let mut rng = Rng::with_seed(0);
    let facts: String = (0..3000).map(|_| near_fact(&mut rng, true)).collect();
    let text =
        prelude() + &facts + "h(X) :- n(X), (p(X) or p(X,_)). #program step(t). p(t). p(77).";
    let lines = |skims| {
        let text = Translation::builder().skim(skims).translate(&text).unwrap();
        let (_, step) = text.split_once("#program step(t).\n").unwrap();
        assert!(step.starts_with("p(t).\np(77).\n#program base.\n"));
        text.lines().map(str::to_owned).collect::<BTreeSet<_>>()
    };
    assert_eq!(lines(true), lines(false));
    let built = skim(&mut Context::new(), [Source::new("", &text)], None)
        .unwrap()
        .sources
        .statements()
        .count();
    assert!((10_500..12_000).contains(&built), "{built}");
    let kept = Translation::builder().skim(true).readable(true).translate(&(prelude() + &facts));
    assert!(kept.unwrap() == prelude() + &facts);
}

#[test]
fn skimming_gives_the_errors_of_reading() {
    let (mut rng, mut errors) = (Rng::with_seed(1), 0);
    for _ in 0..12 {
        let text = prelude() + &(0..40).map(|_| near_fact(&mut rng, false)).collect::<String>();
        let [skimmed, read] = [skim, read].map(|read| {
            read(&mut Context::new(), [Source::new("", &text)], None)
                .err()
                .map(|it| it.diagnostics().to_vec())
        });
        assert_eq!(skimmed, read);
        errors += read.map_or(0, |it| it.len());
    }
    assert!(errors > 50, "{errors}");
}

#[test]
fn the_counts_are_exact_for_few_values_and_close_for_many() {
    let mut cx = Context::new();
    let text: String = (0..60_000).map(|n| format!("e({},c{}).", n / 2 - 5, n % 3)).collect();
    let program = skim(&mut cx, [Source::new("", text)], None).unwrap().program;
    let counts = program.fact_counts(program.predicates(&cx)[0]).unwrap();
    let [many, few] = counts.arguments[..] else { panic!() };
    assert_eq!((counts.facts, many.range, few.range), (60_000, Some((-5, 29_994)), None));
    assert_eq!((few.values, few.equal_pairs), (3, 3 * 20_000 * 19_999 / 2));
    assert!(
        many.values.abs_diff(30_000) < 1500 && many.equal_pairs.abs_diff(30_000) < 1500,
        "{many:?}"
    );
}

#[test]
fn the_planner_sees_the_facts_that_were_skimmed() {
    let facts: String = (0..4000).map(|n| format!("may({},{}).\n", n % 20, n / 20)).collect();
    let text = prelude() + &facts + "{ on(X,Y) } :- may(X,Y). :- on(X,Y), on(X,Z), Y < Z.";
    let builder = Translation::builder().pipeline(passes::optimise()).explain(true);
    let [skimmed, read] = [true, false].map(|skims| {
        let text = builder.clone().skim(skims).translate(&text).unwrap();
        text.lines().find(|line| line.contains("estimated size")).unwrap().to_owned()
    });
    assert_eq!(skimmed, read);
}

#[test]
fn every_format_gets_every_fact() {
    let text = (0..=10_000).map(|n| format!("n({n}).")).collect::<String>() + "a :- not (b & c).";
    for format in ["clingo", "aspif", "dlv", "nested", "asp-core-2"] {
        assert!(
            denest(&["translate", "--to", format], &text).stdout.contains("n(10000)"),
            "{format}"
        );
    }
    assert!(denest::translate(&text).unwrap().contains("n(10000)"));
}
