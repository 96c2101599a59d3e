//! `denest equiv`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::slice;
use std::sync::Arc;
use std::time::Duration;

use denest::semantics;
use denest::solve::{Budget, SolveError};
use denest::syntax::Input;
use denest::verify::{
    self, Compared, Comparison, Conclusion, Grounds, Side, Tried, Verdict, VerifyError,
};
use denest::{Context, Program, passes};

use super::args::{Equiv, SignatureName};
use super::check::{refuse_if_unsafe, refuted, warn_of_undefined};
use super::failure::{Failure, Outcome};
use super::translate::translate;
use super::witness::{advise, describe, name, only};
use super::{input, output, progress, report, signals};

/// Grounding may never end, and a proof may never come.
const TIME_LIMIT: Duration = Duration::from_secs(30);

pub(crate) fn run(args: &Equiv) -> Outcome {
    let paths = [&args.a, &args.b].into_iter().chain(&args.instances_from).chain(&args.assume);
    if paths.filter(|path| input::is_standard_input(path)).count() > 1 {
        return Err(Failure::refused("only one of the two programs can be standard input"));
    }
    let mut cx = Context::new();
    let inputs = [read(&mut cx, args, &args.a)?, read(&mut cx, args, &args.b)?];
    let programs = inputs.each_ref().map(|input| &input.program);
    if args.strong {
        return compare(args, &mut cx, Comparison::strong(), programs);
    }
    if !args.instances && args.instances_from.is_none() && args.assume.is_none() {
        return as_they_are(args, &mut cx, programs);
    }
    let mut comparison = Comparison::on_instances();
    if let Some(names) = &args.inputs {
        comparison = comparison.inputs(names.iter().map(SignatureName::signature));
    }
    if let Some(names) = &args.outputs {
        comparison = comparison.outputs(names.iter().map(SignatureName::signature));
    }
    let mut read =
        |path: &Option<PathBuf>| path.as_ref().map(|it| read(&mut cx, args, it)).transpose();
    let (generator, assumptions) = (read(&args.instances_from)?, read(&args.assume)?);
    // Here a refused rule can still be shown at its place.
    for input in inputs.iter().chain(&generator).chain(&assumptions) {
        translate(&mut cx, &passes::whole(), input, |_| {})?;
    }
    let comparison =
        generator.into_iter().fold(comparison, |it, input| it.instances_from(input.program));
    let comparison = assumptions.into_iter().fold(comparison, |it, input| it.assume(input.program));
    compare(args, &mut cx, comparison, programs)
}

fn read(cx: &mut Context, args: &Equiv, path: &PathBuf) -> Outcome<Input> {
    let input = input::read(cx, slice::from_ref(path), &args.reading)?;
    refuse_if_unsafe(cx, &input).map(|()| input)
}

fn as_they_are(args: &Equiv, cx: &mut Context, [first, second]: [&Program; 2]) -> Outcome {
    warn_of_undefined(
        cx,
        &[first, second],
        "`--instances` compares the programs whatever facts are added",
    );
    let budget = args.time.budget();
    let verdict = progress::during("comparing", || -> Outcome<_> {
        if first.is_ground() && second.is_ground() {
            return Ok(verify::equivalence(cx, first, second, &budget)?);
        }
        let beyond =
            |error| Failure::refused(error).with_help("`--instances` compares them with clingo");
        let mut ground = |program| semantics::ground(cx, program).map_err(beyond);
        let (first, second) = (ground(first)?, ground(second)?);
        Ok(verify::equivalence(cx, &first, &second, &budget)?)
    })?;
    let Verdict::Different(difference) = verdict else {
        return Ok(writeln!(io::stdout(), "equivalent")?);
    };
    write_witness(args, "")?;
    let (answer_set, only) = (cx.display(&difference.answer_set), only(args, difference.side));
    refuted(&format!("not equivalent\n{answer_set} is an answer set of {only}.\n"))
}

fn compare(
    args: &Equiv,
    cx: &mut Context,
    comparison: Comparison,
    [first, second]: [&Program; 2],
) -> Outcome {
    let comparison = args.z3.path.iter().fold(comparison, Comparison::z3);
    let comparison =
        args.python.iter().fold(comparison, Comparison::python).on_progress(progress::say);
    let is_decidable = args.strong && first.is_ground() && second.is_ground();
    let budget = if is_decidable { args.time.budget() } else { args.time.budget_or(TIME_LIMIT) };
    let mut run = |budget: &Budget| {
        progress::during("comparing", || comparison.run(cx, first, second, budget))
    };
    let compared = signals::deferred(|interrupt| run(&budget.interrupt(Arc::clone(interrupt))));
    let Compared { inputs, outputs, left_out, lone_constants, conclusion, .. } = compared.map_err(|error| match error {
        VerifyError::Solve(error @ SolveError::Unavailable { .. }) => Failure::refused(error)
            .with_help("the search needs Python's module `clingo`, and `--python` names a Python that has it"),
        error => error.into(),
    })?;
    let listed =
        |names: &[String]| if names.is_empty() { "none".to_owned() } else { names.join(" ") };
    let (relation, interface) = match args.strong {
        true => ("strongly equivalent", String::new()),
        false => {
            ("equivalent", format!("inputs: {}\noutputs: {}\n", listed(&inputs), listed(&outputs)))
        }
    };
    for side in [Side::First, Side::Second] {
        let names: Vec<_> =
            left_out.iter().filter(|it| it.1 == side).map(|it| it.0.as_str()).collect();
        if !names.is_empty() {
            report::note(&format!(
                "not compared, and only in {}: {}",
                name(args, side),
                names.join(" ")
            ));
        }
    }
    match conclusion {
        Conclusion::Proved(grounds) => {
            let scope = match (args.strong, &args.assume) {
                (true, _) => "",
                (_, None) => " on every instance",
                (_, Some(_)) => " on every instance that meets the assumptions",
            };
            Ok(write!(
                io::stdout(),
                "{relation}{scope}\n{interface}{}",
                why(grounds, cx, [first, second])
            )?)
        }
        Conclusion::Different(witness) => {
            write_witness(args, &witness.text)?;
            let verdict =
                refuted(&format!("not {relation}\n{interface}{}", describe(cx, args, &witness)));
            for (constant, side) in lone_constants {
                report::note(&format!("only {} has a `#const {constant}`", name(args, side)));
            }
            advise(&witness);
            verdict
        }
        Conclusion::Undecided(_) if is_decidable => Err(SolveError::TimedOut.into()),
        Conclusion::Undecided(effort) => {
            write!(io::stdout(), "undecided: {}\n{interface}", how_much(&effort))?;
            effort.obstacles.iter().for_each(|obstacle| report::note(&obstacle.to_string()));
            Err(Failure::Undecided)
        }
        _ => Err(Failure::Undecided),
    }
}

fn why(grounds: Grounds, cx: &Context, programs: [&Program; 2]) -> String {
    let mut declarations = programs.into_iter().flat_map(|program| program.declarations(cx));
    let constants = match declarations.any(|it| matches!(it, denest::Declaration::Const { .. })) {
        true => "Each #const keeps its value, and what is added does not use its name.\n",
        false => "",
    };
    match grounds {
        Grounds::SameStatements => {
            format!("They have the same statements, up to names.\n{constants}")
        }
        Grounds::SameDefinitions => {
            format!("What is compared has the same definitions in both.\n{constants}")
        }
        Grounds::NoLoneAnswerSet => {
            format!("clingo decided all the instances at once.\n{constants}")
        }
        Grounds::AllInstances(1) => {
            format!("There is one instance, and clingo compared it in full.\n{constants}")
        }
        Grounds::AllInstances(count) => {
            format!("There are {count} instances, and clingo compared each in full.\n{constants}")
        }
        Grounds::Z3 => format!(
            "Proved by z3, assuming that no integer overflows and that grounding ends.\n{constants}"
        ),
        _ => constants.to_owned(),
    }
}

fn how_much(effort: &Tried) -> String {
    let mut text = format!("no proof, and no difference on {} instances", effort.instances);
    if !effort.domain.is_empty() {
        text += &format!(
            " or over domains of up to {} values ({})",
            effort.domain.len(),
            effort.domain.join(", ")
        );
    }
    if let Some(size) = effort.agreed_up_to {
        text += &format!("; they agree on every instance over 1..{size}");
    }
    if effort.skipped > 0 {
        text += &format!("; {} more took too long or failed", effort.skipped);
    }
    text
}

fn write_witness(args: &Equiv, text: &str) -> Outcome {
    let Some(path) = &args.witness else { return Ok(()) };
    output::write(Some(path), |out| Ok(out.write_all(text.as_bytes())?))
}
