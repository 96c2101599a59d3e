//! `denest equiv`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::slice;
use std::sync::Arc;
use std::time::Duration;

use denest::semantics::{self, World};
use denest::solve::{Budget, SolveError};
use denest::syntax::Input;
use denest::verify::{
    self, Compared, Comparison, Conclusion, Grounds, Side, Tried, Verdict, VerifyError,
};
use denest::{Context, Program, passes};

use super::args::{Equiv, SignatureName};
use super::check::{refuted, warn_of_undefined};
use super::failure::{Failure, Outcome};
use super::translate::translate;
use super::{input, output, progress, report, signals};

/// Grounding may never end, and a proof may never come.
const TIME_LIMIT: Duration = Duration::from_secs(30);

pub(crate) fn run(args: &Equiv) -> Outcome {
    let paths = [&args.a, &args.b].into_iter().chain(&args.instances_from);
    if paths.filter(|path| input::is_standard_input(path)).count() > 1 {
        return Err(Failure::refused("only one of the two programs can be standard input"));
    }
    let mut cx = Context::new();
    let inputs = [read(&mut cx, args, &args.a)?, read(&mut cx, args, &args.b)?];
    let programs = inputs.each_ref().map(|input| &input.program);
    if args.strong {
        return compare(args, &mut cx, Comparison::strong(), programs);
    }
    if !args.instances && args.instances_from.is_none() {
        return as_they_are(args, &mut cx, programs);
    }
    let mut comparison = Comparison::on_instances();
    if let Some(names) = &args.inputs {
        comparison = comparison.inputs(names.iter().map(SignatureName::signature));
    }
    if let Some(names) = &args.outputs {
        comparison = comparison.outputs(names.iter().map(SignatureName::signature));
    }
    let generator =
        args.instances_from.as_ref().map(|path| read(&mut cx, args, path)).transpose()?;
    // Here a refused rule can still be shown at its place.
    for input in inputs.iter().chain(&generator) {
        translate(&mut cx, &passes::whole(), input, |_| {})?;
    }
    let comparison =
        generator.into_iter().fold(comparison, |it, input| it.instances_from(input.program));
    compare(args, &mut cx, comparison, programs)
}

fn read(cx: &mut Context, args: &Equiv, path: &PathBuf) -> Outcome<Input> {
    input::read(cx, slice::from_ref(path), &args.reading)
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
    let Compared { inputs, outputs, conclusion, .. } = compared.map_err(|error| match error {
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
    match conclusion {
        Conclusion::Proved(grounds) => {
            let scope = if args.strong { "" } else { " on every instance" };
            Ok(write!(
                io::stdout(),
                "{relation}{scope}\n{interface}{}",
                why(grounds, cx, [first, second])
            )?)
        }
        Conclusion::Different(witness) => {
            write_witness(args, &witness.text)?;
            refuted(&format!("not {relation}\n{interface}{}", describe(cx, args, &witness)))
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
    if effort.skipped > 0 {
        text += &format!("; {} more took too long or failed", effort.skipped);
    }
    text
}

fn only(args: &Equiv, side: Side) -> String {
    let name = |side| input::name(if side == Side::First { &args.a } else { &args.b });
    format!("{} but not of {}", name(side), name(side.other()))
}

fn describe(cx: &Context, args: &Equiv, witness: &verify::Witness) -> String {
    let mut text = String::new();
    if let Some((model, side)) = &witness.ht_model {
        let (here, there) = (cx.display(model.at(World::Here)), cx.display(model.at(World::There)));
        text += &format!("<{here}, {there}> is an HT-model of {}.\n", only(args, *side));
    }
    text += &format!("{{{}}}", witness.answer_set.join(", "));
    if !witness.costs.is_empty() {
        let costs: Vec<_> =
            witness.costs.iter().map(|(cost, priority)| format!("{cost}@{priority}")).collect();
        text += &format!(" at the cost {}", costs.join(" "));
    }
    text += &format!(" is an answer set of {}", only(args, witness.side));
    match witness.text.as_str() {
        "" => text + ".\n",
        added => format!("{text}, once this is added to both:\n{added}"),
    }
}

fn write_witness(args: &Equiv, text: &str) -> Outcome {
    let Some(path) = &args.witness else { return Ok(()) };
    output::write(Some(path), |out| Ok(out.write_all(text.as_bytes())?))
}
