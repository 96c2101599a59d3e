//! `denest verify`, and what it shares with `denest equiv`.

use std::io::{self, Write};

use denest::passes::Admit;
use denest::solve::SolveError;
use denest::syntax::Input;
use denest::verify::{self, Checker, Coverage, Obstacle, Property, VerifyError};
use denest::{Context, Program, analysis};

use super::args::{PipelineName, Verify};
use super::failure::{Failure, Outcome};
use super::translate::pass_failure;
use super::{input, progress, report};

pub(crate) fn verify(args: &Verify) -> Outcome {
    let (mut cx, pipeline) = (args.job.context(), args.job.pipeline(PipelineName::Compact)?);
    let input = input::read(&mut cx, &args.job.files, &args.job.reading)?;
    refuse_if_unsafe(&mut cx, &input)?;
    let (program, checker) = (&input.program, Checker::new(&pipeline).budget(args.time.budget()));
    let (mut results, mut wants_proofs, mut is_proved) =
        (String::new(), !program.is_ground(), false);
    let lacks_instance = !program.is_ground() && !analysis::inputs(&cx, program).is_empty();
    for property in checker.declared() {
        let activity = format!("checking: {property}");
        let checked = progress::during(&activity, || checker.check(&mut cx, program, property));
        let is_open = matches!(checked, Ok(_) | Err(VerifyError::Semantics(_)));
        let has_proof = is_open && wants_proofs && {
            let prove = || checker.proves(&mut cx, program, property, args.z3.path.as_deref());
            progress::during(&format!("proving: {property}"), prove).unwrap_or_else(|error| {
                wants_proofs = false;
                if let VerifyError::Solve(
                    error @ (SolveError::Unavailable { .. } | SolveError::Failed { .. }),
                ) = error
                {
                    report::note(&Obstacle::Z3(error).to_string());
                }
                false
            })
        };
        is_proved |= has_proof;
        let result = match checked {
            _ if has_proof && property == Property::Faithful => "yes, proved for every instance",
            _ if has_proof => "yes, proved",
            Ok(Coverage::Exact) => "yes",
            Ok(Coverage::Sampled) if property == Property::Faithful && lacks_instance => {
                "no fault, but the program has no instance"
            }
            Ok(Coverage::Sampled) => "no fault in a sample; too large to decide",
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
        results += &format!("{property}: {result}\n");
    }
    if !is_proved {
        warn_of_undefined(
            &cx,
            &[program],
            "add facts, or give the program and its translation to `denest equiv --instances`",
        );
    }
    Ok(io::stdout().write_all(results.as_bytes())?)
}

/// A verdict on a program that clingo refuses would be of no use.
pub(crate) fn refuse_if_unsafe(cx: &mut Context, input: &Input) -> Outcome {
    Admit::check_plain_rules(cx, &input.program).map_err(|error| pass_failure(cx, input, error))
}

/// A check without the instance may compare nothing with nothing.
pub(crate) fn warn_of_undefined(cx: &Context, programs: &[&Program], advice: &str) {
    const MOST_NAMED: usize = 8;
    let mut names = verify::undefined_predicates(cx, programs);
    if names.len() > MOST_NAMED {
        names.splice(MOST_NAMED.., ["…".to_owned()]);
    }
    if !names.is_empty() {
        report::warning(&format!(
            "nothing defines {}, so no such atom holds here; {advice}",
            names.join(", ")
        ));
    }
}

/// Prints why a check says no. The verdict stands even if nobody reads it.
pub(crate) fn refuted(explanation: &str) -> Outcome {
    _ = io::stdout().write_all(explanation.as_bytes());
    Err(Failure::Refuted)
}
