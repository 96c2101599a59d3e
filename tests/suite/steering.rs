//! The cases that a pass steers, and what the kit reports of them. Each wrong pass here is a mistake on text.

use denest::syntax::{Dialect, Source, read};
use denest::verify::strategy::Shape;
use denest::verify::{Checker, Report, VerifyError};
use denest::{Context, FnPass, Form, Guarantees, Pass, PassError, Program, Refusal};

/// A pass that edits each line of a program that needs a grounder, if the result can be read.
fn on_lines(edit: fn(&str) -> String) -> impl Pass {
    let run = move |cx: &mut Context, program: &Program| {
        let before = cx.display(program).to_string();
        let after: String = before.lines().map(|line| edit(line) + "\n").collect();
        let edited = read(cx, [Source::new("", &after).dialect(Dialect::Clingo)], None).ok();
        let edited = edited.filter(|_| after != before && !program.is_ground());
        Ok::<_, PassError>(edited.map_or_else(|| program.clone(), |input| input.program))
    };
    FnPass::new("edit", run).handling_variables().guaranteeing(Guarantees::STRONGLY_FAITHFUL)
}

fn explore(checker: &Checker<'_>) -> Result<Report, VerifyError> {
    checker.explore(Shape::new(Form::Theory), 500, 0)
}

fn unless(line: &str, start: &str) -> String {
    if line.starts_with(start) { String::new() } else { line.to_owned() }
}

#[test]
fn mistakes_anywhere_in_the_language_are_caught() {
    let edits: [fn(&str) -> String; 14] = [
        |line| line.replace("X+0", "X"),
        |line| line.replace("X*0", "0"),
        |line| line.replace("(X+1)-1", "X").replace("X+1-1", "X"),
        |line| line.replace("|X|", "X"),
        |line| line.replace("#sum+", "#sum"),
        |line| line.replace("#min{", "#max{"),
        |line| line.replace("X > 0", "X != 0"),
        |line| line.replace("[true]", "[free]"),
        |line| line.replace("@1", "@0"),
        |line| line.replace(",t)", ",1)"),
        |line| if line.contains(" : ") { unless(line, "#show") } else { line.to_owned() },
        |line| unless(line, "#const"),
        |line| unless(line, "#edge"),
        |line| if line.starts_with(":~") { line.replace(",X]", "]") } else { line.to_owned() },
    ];
    let is_caught = |edit| {
        explore(&Checker::new(&on_lines(edit))).is_err_and(|error| error.counterexample().is_some())
    };
    let escaped: Vec<_> = (0..edits.len()).filter(|&at| !is_caught(edits[at])).collect();
    assert!(escaped.is_empty(), "{escaped:?}");
}

#[test]
fn a_right_rewrite_of_directives_raises_no_alarm() {
    let pass = on_lines(|line| match line.starts_with(":~") {
        true => line.replace(":~ not not ", ":~ #true, not not ").replace(":~ ", ":~ 1 < 2, "),
        false => line.replace("[false]", ""),
    });
    let report = explore(&Checker::new(&pass).demanding(100)).unwrap();
    assert!(report.warnings().is_empty(), "{report:?}");
}

#[test]
fn seeds_reach_a_pass_that_no_random_program_does() {
    let pass = on_lines(|line| line.replace("link(X,Y), X != Y", "link(X,Y), X < Y"));
    let report = explore(&Checker::new(&pass)).unwrap();
    assert!(report.warnings()[0].starts_with("changed only 0 of"), "{report:?}");
    assert!(matches!(
        explore(&Checker::new(&pass).demanding(1)),
        Err(VerifyError::TooFewChanged { .. })
    ));
    let found = explore(&Checker::new(&pass).seeds(["far(X) :- link(X,Y), X != Y."]))
        .unwrap_err()
        .to_string();
    assert!(found.contains("\nfar(X) :- link(X,Y), X < Y.\n"), "{found}");
    assert!(matches!(
        explore(&Checker::new(&pass).seeds(["far("])),
        Err(VerifyError::UnreadableSeed(_))
    ));
}

#[test]
fn an_unsafe_output_is_shown() {
    let pass = on_lines(|line| line.replace(":- node(X)", ":- not node(X)"));
    let found = explore(&Checker::new(&pass).seeds(["h(X) :- node(X)."])).unwrap_err().to_string();
    assert!(found.contains("`X` unsafe") && found.ends_with("h(X) :- not node(X).\n"), "{found}");
}

#[test]
fn declining_and_promising_nothing_are_reported() {
    let erase = FnPass::new("erase", |_, program: &Program| match program.rules() {
        [only] => Err(PassError::from(Refusal::new(*only, "one rule is too few", "add another"))),
        _ => Ok(program.without_rules()),
    });
    let report = explore(&Checker::new(&erase)).unwrap();
    assert!(report.declined > 50 && report.warnings()[0].contains("no guarantee"), "{report:?}");
}

#[test]
fn a_pass_that_vets_its_input_answers_for_all_that_it_takes() {
    let lenient = |cx: &mut Context, program: &Program| match denest::passes::Admit.run(cx, program)
    {
        Err(PassError::Refused(refusal)) if refusal.variable.is_none() => {
            Ok(program.without_rules())
        }
        outcome => outcome,
    };
    let pass = FnPass::new("lenient", lenient)
        .handling_variables()
        .guaranteeing(Guarantees::STRONGLY_FAITHFUL);
    assert!(explore(&Checker::new(&pass)).unwrap_err().counterexample().is_some());
}
