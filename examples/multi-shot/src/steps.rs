//! Multi-shot solving on the `clingo` crate: a nested encoding beside the same one written flat.

use std::collections::BTreeSet;

use clingo::{Control, Part, ShowType, SolveMode, Symbol};
use denest::Translation;

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;
type AnswerSets = Vec<BTreeSet<String>>;

const BASE: &str = "lamp(1..n). { broken(L) } :- lamp(L), L > 1.";
const NESTED: &str = "
    { push(L,t) : lamp(L) } 1.
    on(L,t) :- lamp(L), (push(L,t) or on(L,t-1)), (not broken(L) or on(1,t-1)).
    dark(t) :- not exists L (lamp(L) and (on(L,t) or push(L,t))).";
const FLAT: &str = "
    { push(L,t) : lamp(L) } 1.
    wanted(L,t) :- push(L,t).
    wanted(L,t) :- on(L,t-1).
    on(L,t) :- wanted(L,t), not broken(L).
    on(L,t) :- wanted(L,t), on(1,t-1).
    dark(t) :- not on(_,t), not push(_,t).";
/// This goes straight to clingo, after the translations.
const LATER: &str = "bright(t) :- on(1,t), on(2,t).";

fn main() -> Outcome<()> {
    let base = Translation::builder().constant("n", 2).show(false).translate(BASE)?;
    let step = Translation::builder().part("step", ["t"]).translate(NESTED)?;
    assert!(step.split_whitespace().any(denest::is_label), "the step needs no label");

    let nested = solve_in_steps(&base, &step, denest::is_label)?;
    let flat = solve_in_steps(&base, FLAT, |atom| atom.starts_with("wanted("))?;
    assert_eq!(nested, flat);
    assert!(nested[4].iter().any(|atoms| atoms.contains("bright(5)")));
    for (t, answer_sets) in (1..).zip(&nested) {
        println!("step {t}: {} answer sets, as in the flat encoding", answer_sets.len());
    }
    Ok(())
}

/// The answer sets after each of five steps, without their helper atoms.
fn solve_in_steps(base: &str, step: &str, is_helper: fn(&str) -> bool) -> Outcome<Vec<AnswerSets>> {
    let mut control = clingo::control(vec!["0".into(), "-Wnone".into()])?;
    control.add("base", &[], base)?;
    control.add("step", &["t"], step)?;
    control.add("step", &["t"], LATER)?;
    control.ground(&[Part::new("base", vec![])?])?;
    let mut steps = Vec::new();
    for t in 1..=5 {
        control.ground(&[Part::new("step", vec![Symbol::create_number(t)])?])?;
        let answer_sets;
        (control, answer_sets) = solve(control, is_helper)?;
        steps.push(answer_sets);
    }
    Ok(steps)
}

fn solve(control: Control, is_helper: fn(&str) -> bool) -> Outcome<(Control, AnswerSets)> {
    let (mut handle, mut answer_sets) = (control.solve(SolveMode::YIELD, &[])?, Vec::new());
    while let Some(model) = handle.model()? {
        let atoms = model.symbols(ShowType::SHOWN)?.into_iter().map(|atom| atom.to_string());
        answer_sets.push(atoms.filter(|atom| !is_helper(atom)).collect());
        handle.resume()?;
    }
    answer_sets.sort();
    Ok((handle.close()?, answer_sets))
}
