//! `denest solve`.

use std::sync::Arc;

use denest::solve::{Budget, Builtin, Clingo, Dlv, Solver};
use denest::syntax::Input;
use denest::{Context, Pipeline, Translation};

use super::answers::Answers;
use super::args::{PipelineName, Solve, SolverName};
use super::failure::{Failure, Outcome};
use super::translate::{disjunctive, needs_grounding, translate, translation_failure};
use super::{input, lints, progress, report, signals};

pub(crate) fn run(args: &Solve) -> Outcome {
    let (mut cx, pipeline) = (args.job.context(), args.job.pipeline(PipelineName::Whole)?);
    let input = input::read(&mut cx, &args.job.files, &args.job.reading)?;
    match (args.solver, input.program.is_ground(), args.constants.is_empty()) {
        (_, true, true) => solve_ground(args, &mut cx, &pipeline, &input),
        (None | Some(SolverName::Clingo), ..) => solve_text(args, &mut cx, &pipeline, &input),
        (_, true, false) => Err(Failure::refused("only `--solver clingo` takes `-c`")),
        (_, false, _) => Err(needs_grounding("this solver")),
    }
}

fn solve_ground(args: &Solve, cx: &mut Context, pipeline: &Pipeline, input: &Input) -> Outcome {
    let solver = ground_solver(args)?;
    lints::warn_of_underived_atoms(cx, input);
    let translated = translate(cx, pipeline, input, |_| {})?;
    let checked = disjunctive(cx, &translated)?;
    search(args, |budget, answers| {
        let mut answer_sets = solver.solve(checked, budget)?;
        for atoms in answer_sets.by_ref() {
            answers.print(atoms.map(|atoms| {
                let mut names: Vec<_> =
                    atoms.iter().map(|&atom| cx.get(atom).to_string()).collect();
                names.sort_unstable();
                names
            }))?;
        }
        Ok(answer_sets.is_complete())
    })
}

fn solve_text(args: &Solve, cx: &mut Context, pipeline: &Pipeline, input: &Input) -> Outcome {
    lints::refuse_unsafe_rules(cx, input)?;
    let translation = progress::during("translating", || Translation::new(cx, input, pipeline));
    let translation = translation.map_err(|error| translation_failure(cx, input, error))?;
    let solver = args
        .constants
        .iter()
        .fold(clingo(args), |solver, (name, value)| solver.constant(name, value));
    search(args, |budget, answers| {
        let mut models = solver.solve_text(cx, &translation, budget)?;
        for model in models.by_ref() {
            if let Ok(model) = &model {
                answers.note_costs(&model.costs, model.is_optimal)?;
            }
            answers.print(model.map(|model| model.shown))?;
        }
        Ok(models.is_complete())
    })
    .map_err(|failure| lints::explained(cx, input, failure))
}

/// Runs `find`, which says whether it found all, under the limits and the signals of the command.
fn search(args: &Solve, find: impl FnOnce(&Budget, &mut Answers) -> Outcome<bool>) -> Outcome {
    signals::deferred(|interrupt| {
        let budget = args.time.budget().interrupt(Arc::clone(interrupt));
        let budget = if args.count == 0 { budget } else { budget.at_most(args.count) };
        progress::during("solving", || {
            let mut answers = Answers::new(args.json);
            let is_complete = find(&budget, &mut answers)?;
            answers.finish(is_complete)
        })
    })
}

fn clingo(args: &Solve) -> Clingo {
    let solver = args.solver_path.iter().fold(Clingo::new(), Clingo::path);
    solver.args(&args.solver_arg).on_warning(report::warning)
}

fn ground_solver(args: &Solve) -> Outcome<Box<dyn Solver>> {
    let (path, arguments) = (args.solver_path.iter(), &args.solver_arg);
    Ok(match args.solver.unwrap_or(SolverName::Builtin) {
        SolverName::Clingo => Box::new(clingo(args)),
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
