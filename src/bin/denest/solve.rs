//! `denest solve`.

use std::io::{self, Write};
use std::sync::Arc;

use denest::solve::{AnswerSets, Builtin, Clingo, Dlv, SolveError, Solver};
use denest::{AtomSet, Context};

use crate::args::{Solve, SolverName};
use crate::failure::{Failure, Outcome};
use crate::translate::{disjunctive, needs_grounding, translate};
use crate::{input, progress, report, signals};

pub(crate) fn run(args: &Solve) -> Outcome {
    let (mut cx, pipeline, solver) = (args.job.context(), args.job.pipeline()?, solver(args)?);
    let input = input::read(&mut cx, &args.job.files, &args.job.reading)?;
    let translated = translate(&mut cx, &pipeline, &input, |_| {})?;
    if !input.program.is_ground() {
        return Err(needs_grounding("this solver"));
    }
    let checked = disjunctive(&cx, &translated)?;
    signals::deferred(|interrupt| {
        let budget = args.time.budget().interrupt(Arc::clone(interrupt));
        let budget = if args.count == 0 { budget } else { budget.at_most(args.count) };
        progress::during("solving", || print_all(&cx, solver.solve(checked, &budget)?, args.json))
    })
}

fn solver(args: &Solve) -> Outcome<Box<dyn Solver>> {
    let (path, arguments) = (args.solver_path.iter(), &args.solver_arg);
    Ok(match args.solver {
        SolverName::Clingo => Box::new(
            path.fold(Clingo::new(), Clingo::path).args(arguments).on_warning(report::warning),
        ),
        SolverName::Dlv => Box::new(path.fold(Dlv::new(), Dlv::path).args(arguments)),
        SolverName::Builtin if args.solver_path.is_none() && arguments.is_empty() => {
            Box::new(Builtin)
        }
        SolverName::Builtin => {
            return Err(Failure::refused(
                "`--solver-path` and `--solver-arg` need an external solver",
            )
            .with_help("add `--solver clingo` or `--solver dlv`"));
        }
    })
}

fn print_all(cx: &Context, mut answer_sets: AnswerSets<'_>, as_json: bool) -> Outcome {
    const JSON_START: &str = "{\"answer_sets\": [";
    let (mut count, mut stopped_by) = (0_usize, None);
    for answer_set in answer_sets.by_ref() {
        match answer_set {
            Ok(atoms) if as_json => {
                print(&[if count == 0 { JSON_START } else { ", " }, &json(cx, &atoms)].concat())?;
            }
            Ok(atoms) => print(&format!("{}\n", cx.display(&atoms)))?,
            Err(error @ (SolveError::TimedOut | SolveError::Interrupted)) => {
                stopped_by = Some(error)
            }
            Err(error) if count == 0 => return Err(error.into()),
            Err(error) => stopped_by = Some(error),
        }
        count += usize::from(stopped_by.is_none());
    }

    let is_complete = answer_sets.is_complete();
    if as_json {
        let start = if count == 0 { JSON_START } else { "" };
        print(&format!("{start}], \"complete\": {is_complete}}}\n"))?;
    } else if is_complete && count == 0 {
        print("no answer set\n")?;
    } else if !is_complete && stopped_by.is_none() {
        report::note("there may be more answer sets; `-n 0` prints all");
    }
    stopped_by.map_or(Ok(()), |error| Err(Failure::Unfinished(error.to_string())))
}

fn json(cx: &Context, atoms: &AtomSet) -> String {
    let mut names: Vec<_> = atoms.iter().map(|&atom| cx.get(atom).to_string()).collect();
    names.sort_unstable();
    let quoted: Vec<_> =
        names.into_iter().map(|name| serde_json::Value::from(name).to_string()).collect();
    format!("[{}]", quoted.join(", "))
}

/// Flushes, so that a reader gets each answer set as it is found.
fn print(text: &str) -> io::Result<()> {
    let mut out = io::stdout().lock();
    progress::suspend(|| out.write_all(text.as_bytes()).and_then(|()| out.flush()))
}
