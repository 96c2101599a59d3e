//! `denest profile`.

use std::fmt::Write as _;
use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::time::Duration;

use denest::solve::{Clingo, Profile, ProfileError, RuleCost, SolveError};
use denest::syntax::Input;
use denest::{Context, Program, Translation, passes};

use super::args::{self, PipelineName};
use super::failure::{Failure, Outcome};
use super::translate::translate;
use super::{input, lints, progress, report, signals};

/// A grounding that never ends would take all memory.
const TIME_LIMIT: Duration = Duration::from_secs(60);
const ROWS: usize = 10;
const BAR: usize = 16;
const RULE_WIDTH: usize = 56;
/// A rule is costly if it has one part in so many of all the time, or of all the size.
const COSTLY: f64 = 10.0;

pub(crate) fn run(args: &args::Profile) -> Outcome {
    let (mut cx, pipeline) = (args.job.context(), args.job.pipeline(PipelineName::Whole)?);
    let reader = Translation::builder().skim(true);
    let reader = args.constants.iter().fold(reader, |it, (name, value)| it.constant(name, value));
    let input =
        input::read_with(&mut cx, &args.job.files, &args.job.reading, |cx, sources, loader| {
            reader.read(cx, sources, loader)
        })?;
    lints::refuse_unsafe_rules(&mut cx, &input)?;
    let translated = translate(&mut cx, &pipeline, &input, |_| {})?;
    let clingo = args.python.iter().fold(Clingo::new(), Clingo::path);
    signals::deferred(|interrupt| {
        let budget = args.time.budget_or(TIME_LIMIT).interrupt(Arc::clone(interrupt));
        let say = |file: &str, line| progress::say(&format!("grounding {file}:{line}"));
        let profile = progress::during("loading", || {
            clingo.profile(&mut cx, &translated, &input.sources, &budget, say)
        });
        let profile = profile.map_err(|error| lints::explained(&mut cx, &input, failure(error)))?;
        let text = if args.json { json(&profile) } else { table(&cx, &profile) };
        io::stdout().write_all(text.as_bytes())?;
        if !profile.skipped_parts.is_empty() {
            let parts = profile.skipped_parts.join("`, `");
            report::warning(&format!("only the part `base` is grounded, and not `{parts}`"));
        }
        suggest_optimise(&mut cx, &input, &translated, &profile.rules);
        let Some(reason) = &profile.stopped_by else { return Ok(()) };
        let place = match profile.rules.first().filter(|_| profile.has_culprit) {
            Some(RuleCost { file, line, .. }) => format!("grounding {file}:{line}"),
            None => "loading the facts".to_owned(),
        };
        report::error(&format!("stopped while {place}: {reason}"), &[]);
        Err(Failure::Undecided)
    })
}

fn failure(error: ProfileError) -> Failure {
    match error {
        ProfileError::Solve(error @ SolveError::Unavailable { .. }) => Failure::refused(error)
            .with_help(
                "`pip install clingo` installs clingo, and `--python` gives a Python that has it",
            ),
        ProfileError::Solve(error) => error.into(),
        other => Failure::refused(other)
            .with_help("give it a program that is grounded in one step, with the rules in `base`"),
    }
}

fn json(profile: &Profile) -> String {
    let rule = |RuleCost { file, line, seconds, size, .. }: &RuleCost| {
        let file = serde_json::Value::from(file.as_str());
        format!(
            "{{\"file\": {file}, \"line\": {line}, \"seconds\": {seconds:.3}, \"size\": {size}}}"
        )
    };
    let rules: Vec<_> = profile.rules.iter().map(rule).collect();
    format!(
        "{{\"complete\": {}, \"rules\": [{}]}}\n",
        profile.stopped_by.is_none(),
        rules.join(", ")
    )
}

/// The costliest rules. A terminal gets bars too.
fn table(cx: &Context, Profile { rules, .. }: &Profile) -> String {
    let is_terminal = io::stdout().is_terminal();
    let (listed, others) = rules.split_at(rules.len().min(ROWS));
    let place = |cost: &RuleCost| format!("{}:{}", cost.file, cost.line);
    let width = listed.iter().map(|it| place(it).chars().count()).fold("place".len(), usize::max);
    let longest = rules.iter().map(|it| it.seconds).fold(f64::MIN_POSITIVE, f64::max);
    let bar = |seconds: f64| match is_terminal {
        true => format!("{:BAR$}  ", "█".repeat((seconds / longest * BAR as f64).round() as usize)),
        false => String::new(),
    };
    let mut text =
        format!("seconds  {}{:>10}  {:>9}  {:width$}  rule\n", bar(0.0), "size", "facts", "place");
    for cost @ RuleCost { seconds, size, facts, .. } in listed {
        let rule = format!("{:.RULE_WIDTH$}", cx.display(cost.rule)).replace(char::is_control, " ");
        _ = writeln!(
            text,
            "{seconds:7.3}  {}{size:10}  {facts:9}  {:width$}  {rule}",
            bar(*seconds),
            place(cost)
        );
    }
    let sum = |rules: &[RuleCost], title: String| {
        let seconds = rules.iter().fold(0.0, |sum, it| sum + it.seconds);
        let (size, facts) =
            rules.iter().fold((0, 0), |sum, it| (sum.0 + it.size, sum.1 + it.facts));
        format!("{seconds:7.3}  {}{size:10}  {facts:9}  {title}\n", bar(0.0))
    };
    text.extend((!others.is_empty()).then(|| sum(others, format!("{} more", others.len()))));
    text + &sum(rules, "in all".to_owned())
}

/// Names the costly plain rules that `optimise` would not leave as they are.
fn suggest_optimise(cx: &mut Context, input: &Input, translated: &Program, rules: &[RuleCost]) {
    let (seconds, size) =
        rules.iter().fold((0.0, 0), |sum, it| (sum.0 + it.seconds, sum.1 + it.size));
    let is_costly =
        |it: &&RuleCost| it.seconds * COSTLY > seconds || it.size as f64 * COSTLY > size as f64;
    let plain: Vec<_> =
        rules.iter().filter(is_costly).filter(|it| translated.contains(it.rule)).collect();
    let optimised = (!plain.is_empty()).then(|| passes::optimise().run(cx, &input.program));
    let Some(Ok(optimised)) = optimised else { return };
    for RuleCost { file, line, .. } in plain.into_iter().filter(|it| !optimised.contains(it.rule)) {
        report::note(&format!("`--pipeline optimise` would rewrite the rule at {file}:{line}"));
    }
}
