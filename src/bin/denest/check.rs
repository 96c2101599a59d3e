//! `denest verify` and `denest equiv`.

use std::io::{self, Write};
use std::slice;

use denest::semantics::{self, World};
use denest::solve::{Budget, SolveError};
use denest::verify::{
    self, Checker, Coverage, Difference, DomainSearch, Side, Verdict, VerifyError,
};
use denest::{Context, Program};

use crate::args::{Equiv, PipelineName, Verify};
use crate::failure::{Failure, Outcome};
use crate::translate::pass_failure;
use crate::{input, progress};

pub(crate) fn verify(args: &Verify) -> Outcome {
    let (mut cx, pipeline) = (args.job.context(), args.job.pipeline(PipelineName::Compact)?);
    let input = input::read(&mut cx, &args.job.files, &args.job.reading)?;
    let checker = Checker::new(&pipeline).budget(args.time.budget());
    let mut results = String::new();
    for property in checker.declared() {
        let activity = format!("checking: {property}");
        results +=
            &match progress::during(&activity, || checker.check(&mut cx, &input.program, property))
            {
                Ok(Coverage::Exact) => format!("{property}: yes\n"),
                Ok(Coverage::Sampled) => {
                    format!("{property}: no fault in a sample; too large to decide\n")
                }
                Err(VerifyError::Refuted(counterexample)) => {
                    return refuted(&counterexample.to_string());
                }
                Err(VerifyError::Pass(error)) => return Err(pass_failure(&mut cx, &input, error)),
                Err(VerifyError::Solve(error @ SolveError::TimedOut)) => {
                    writeln!(io::stdout(), "{results}{property}: undecided")?;
                    return Err(error.into());
                }
                Err(error) => return Err(error.into()),
            };
    }
    Ok(io::stdout().write_all(results.as_bytes())?)
}

pub(crate) fn equiv(args: &Equiv) -> Outcome {
    if input::is_standard_input(&args.a) && input::is_standard_input(&args.b) {
        return Err(Failure::refused("only one of the two programs can be standard input"));
    }
    let mut cx = Context::new();
    let mut read = |path| input::read(&mut cx, slice::from_ref(path), &args.reading);
    let (first, second) = (read(&args.a)?.program, read(&args.b)?.program);
    let budget = args.time.budget();
    let is_ground = first.is_ground() && second.is_ground();
    let verdict = progress::during("comparing", || -> Outcome<_> {
        Ok(match (args.strong, is_ground) {
            (true, true) => verify::strong_equivalence(&mut cx, &first, &second, &budget)?,
            (false, true) => verify::equivalence(&cx, &first, &second, &budget)?,
            (true, false) => Verdict::Different(difference(&mut cx, &first, &second, &budget)?),
            (false, false) => {
                let mut ground =
                    |program| semantics::ground(&mut cx, program).map_err(Failure::refused);
                let (first, second) = (ground(&first)?, ground(&second)?);
                verify::equivalence(&cx, &first, &second, &budget)?
            }
        })
    })?;
    let relation = if args.strong { "strongly equivalent" } else { "equivalent" };
    match verdict {
        Verdict::Equivalent => Ok(writeln!(io::stdout(), "{relation}")?),
        Verdict::Different(difference) => {
            refuted(&format!("not {relation}\n{}", describe(&cx, args, &difference)))
        }
    }
}

/// What tells two programs with variables apart. Finding nothing decides nothing.
fn difference(
    cx: &mut Context,
    first: &Program,
    second: &Program,
    budget: &Budget,
) -> Outcome<Box<Difference>> {
    match verify::search_domains(cx, first, second, budget)? {
        DomainSearch::Different(difference) => Ok(difference),
        DomainSearch::AgreeOver(values) => {
            let values: Vec<_> =
                values.iter().map(|&value| cx.display(value).to_string()).collect();
            let (count, list) = (values.len(), values.join(", "));
            progress::suspend(|| {
                writeln!(
                    io::stdout(),
                    "undecided: no difference over domains of up to {count} values ({list})"
                )
            })?;
            Err(Failure::Undecided)
        }
        _ => Err(Failure::Undecided),
    }
}

fn describe(cx: &Context, args: &Equiv, difference: &Difference) -> String {
    let name = |side| input::name(if side == Side::First { &args.a } else { &args.b });
    let only = |side: Side| format!("{} but not of {}", name(side), name(side.other()));
    let mut text = String::new();
    if let Some((model, side)) = &difference.ht_model {
        let (here, there) = (cx.display(model.at(World::Here)), cx.display(model.at(World::There)));
        text += &format!("<{here}, {there}> is an HT-model of {}.\n", only(*side));
    }
    text += &format!(
        "{} is an answer set of {}",
        cx.display(&difference.answer_set),
        only(difference.side)
    );
    if difference.context.is_empty() {
        text + ".\n"
    } else {
        text + &format!(", once this is added to both:\n{}", cx.display(&difference.context))
    }
}

/// Prints why a check says no. The verdict stands even if nobody reads it.
fn refuted(explanation: &str) -> Outcome {
    _ = io::stdout().write_all(explanation.as_bytes());
    Err(Failure::Refuted)
}
