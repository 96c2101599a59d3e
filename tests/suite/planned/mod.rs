//! The planner on random mid-size rules.

mod numbers;
mod rules;

use std::collections::HashMap;

use denest::verify::{Checker, Property, VerifyError};
use denest::{Context, Pass, PassError, Pipeline, emit, passes};

use crate::chain::{all_at_random, at_random, text_of};
use crate::rewrites::{CASES, Case};
use crate::support::{cases, clingo_answers_of_each, clingo_grounding_of_each, read_into};
use rules::{Family, Generator};

/// Rules that make an arrow stand in a premise, which only a rule without variables may.
const ARROWS: &str = "s :- ((r(1) -> s) -> h(1)), (d(1) or d(2)).";

/// Checks `pipeline` on `text`, and gives the lines of `--explain`. There are none if it refuses the text.
fn checked(pipeline: &Pipeline, text: &str) -> Option<String> {
    let (mut cx, mut explained) = (Context::new(), Vec::new());
    let program = read_into(&mut cx, text);
    cx.keep_notes();
    let flat = match pipeline.run(&mut cx, &program) {
        Err(PassError::Refused(refusal)) if refusal.help.contains("not not") => return None,
        flat => flat.unwrap_or_else(|error| panic!("{text}\n{error}")),
    };
    emit::gringo(&cx, &flat, emit::Options::new().explain(true), &mut explained).unwrap();
    for property in [Property::Form, Property::Faithful] {
        match Checker::new(pipeline).check(&mut cx, &program, property) {
            Ok(_) => {}
            Err(VerifyError::Semantics(_)) => return None,
            Err(error) => panic!("{}: {text}\n{error}", pipeline.name()),
        }
    }
    String::from_utf8(explained).ok()
}

/// How often each rewrite fired on the programs of `family`, or on those about numbers.
fn fired(family: Option<Family>, count: u32) -> HashMap<&'static str, usize> {
    let (count, mut judged, mut fired) = (u64::from(count), 0, HashMap::new());
    for seed in 0..count {
        let mut text = match family {
            Some(family) => Generator::new(family, seed).program(),
            None => numbers::Generator::new(seed).program(seed % 4 == 3),
        };
        text += if family == Some(Family::Recursive) && seed % 8 == 0 { ARROWS } else { "" };
        let pipelines = match seed % 4 {
            0 => [passes::whole(), at_random(seed / 2, false)],
            1 => [passes::compact(), at_random(seed / 2, true)],
            2 => [at_random(seed, true), at_random(seed / 2, false)],
            _ => [passes::optimise(), all_at_random(seed / 2)],
        };
        for pipeline in pipelines {
            let Some(explained) = checked(&pipeline, &text) else { continue };
            judged += 1;
            for case in CASES.iter().filter(|it| explained.contains(&format!("× {},", it.summary)))
            {
                *fired.entry(case.summary).or_default() += 1;
            }
        }
    }
    println!("{family:?}: {judged} of {} translations were judged; {fired:?}", 2 * count);
    assert!(judged > count, "only {judged} translations were judged");
    fired
}

const FAMILIES: [Option<Family>; 4] =
    [Some(Family::Guessing), Some(Family::Recursive), Some(Family::Stratified), None];

#[test]
fn a_few_random_plans_keep_the_answer_sets() {
    assert!(FAMILIES.into_iter().all(|family| !fired(family, 40).is_empty()));
}

#[test]
#[ignore = "takes a minute"]
fn random_plans_keep_the_answer_sets_and_use_every_rewrite() {
    let families = FAMILIES.map(|family| fired(family, cases() / 2));
    for Case { summary, .. } in CASES {
        assert!(families.iter().any(|fired| fired.contains_key(summary)), "{summary} never fired");
    }
}

#[test]
#[ignore = "needs clingo 5.8"]
fn plans_for_numbers_stay_right_when_facts_are_added() {
    let (mut sources, mut texts) = (Vec::new(), Vec::new());
    for seed in 0..u64::from(cases()) {
        let mut generator = numbers::Generator::new(seed);
        let (text, more) = (generator.program(seed % 2 == 0), generator.more_facts());
        for pipeline in
            [passes::distributive(), passes::optimise(), all_at_random(seed), all_at_random(!seed)]
        {
            texts.push(text_of(&pipeline, &text) + &more);
        }
        sources.push(text + &more);
    }
    for (answers, source) in clingo_answers_of_each(&texts).chunks(4).zip(&sources) {
        assert!(answers.iter().all(|it| *it == answers[0]), "{source}\n{answers:#?}");
    }
    let with_chain = texts.iter().filter(|it| it.contains("N+1")).count();
    assert!(with_chain * 50 > texts.len(), "only {with_chain} translations had a chain");
}

#[test]
#[ignore = "needs clingo 5.8"]
fn stratified_programs_ground_to_facts_and_draw_no_new_message() {
    let seeds = || 0..u64::from(cases());
    let programs: Vec<_> =
        seeds().map(|seed| Generator::new(Family::Stratified, seed).program()).collect();
    let flat: Vec<_> = programs.iter().map(|text| text_of(&passes::whole(), text)).collect();
    for (grounded, text) in clingo_grounding_of_each(&flat).iter().zip(&programs) {
        assert!(grounded.has_only_facts, "{text}");
        assert!(
            grounded.messages.iter().all(|it| it.contains("operation undefined")),
            "{text}{grounded:?}"
        );
    }
}
