//! `denest translate`.

use std::io::Write;
use std::time::{Duration, Instant};

use annotate_snippets::Level;
use denest::syntax::{self, Input};
use denest::{
    Context, Disjunctive, Form, PassError, Pipeline, Program, Size, Stage, TranslateError,
    Translation, TranslationBuilder, emit,
};

use super::args::{Format, LabelStyle, PipelineName, Translate};
use super::failure::{Failure, Outcome};
use super::{input, lints, output, progress, report};

pub(crate) fn run(args: &Translate) -> Outcome {
    let (mut cx, pipeline) = (args.job.context(), args.job.pipeline(PipelineName::Compact)?);
    if args.readable {
        return keeping_text(args, &mut cx, pipeline);
    }
    if args.explain {
        cx.keep_notes();
    }
    let start = Instant::now();
    // Only clingo takes facts as they were written, and the statistics count them all.
    let skims = args.to == Format::Clingo && !args.stats;
    let input =
        input::read_with(&mut cx, &args.job.files, &args.job.reading, |cx, sources, loader| {
            Ok(if skims {
                syntax::skim(cx, sources, loader)
            } else {
                syntax::read(cx, sources, loader)
            }?)
        })?;
    lints::warn_of_unsafe_rules(&mut cx, &input);
    let program = &input.program;
    let mut stats = Stats::default();
    if args.stats {
        stats.add("read", start.elapsed(), program.size(&cx));
    }

    // A picture shows the last stage that has no labels yet.
    let mut unlabelled = None;
    let translated = translate(&mut cx, &pipeline, &input, |stage| {
        if args.stats {
            stats.add(stage.pass().name(), stage.elapsed(), stage.size());
        }
        if args.to == Format::Dot && stage.size().labels == 0 {
            unlabelled = Some(stage.program().clone());
        }
    })?;

    let options = emit::Options::new()
        .labels(labels(args).unwrap_or_default())
        .show(!args.no_show)
        .explain(args.explain);
    let (start, path) = (Instant::now(), args.output.as_deref());
    let for_clingo = |cx: &Context, out: &mut dyn Write| {
        emit::gringo(cx, &translated, options, &mut *out)?;
        emit::skimmed_facts(&input.sources, out)
    };
    match args.to {
        Format::Nested => output::write(path, |out| emit::nested(&cx, &translated, options, out)),
        Format::Dot => {
            let source = unlabelled.as_ref().unwrap_or(program);
            output::write(path, |out| emit::dot(&cx, source, &translated, options, out))
        }
        Format::AspCore2 => {
            output::write(path, |out| emit::asp_core_2(&mut cx, &translated, options, out))
        }
        Format::Clingo if !program.is_ground() && translated.form() <= Form::HtLiteral => {
            output::write(path, |out| for_clingo(&cx, out))
        }
        Format::Dlv | Format::Aspif
            if !program.is_ground() && translated.form() <= Form::HtLiteral =>
        {
            Err(needs_grounding(if args.to == Format::Dlv { "`--to dlv`" } else { "`--to aspif`" }))
        }
        format => {
            let checked = disjunctive(&cx, &translated)
                .map_err(|failure| failure.with_help("`--to nested` prints any form"))?;
            output::write(path, |out| match format {
                Format::Dlv => emit::dlv(checked, options, out),
                Format::Aspif => emit::aspif(checked, options, out),
                _ => for_clingo(&cx, out),
            })
        }
    }?;
    if args.stats {
        stats.add("write", start.elapsed(), translated.size(&cx));
        stats.print();
    }
    // Freeing the arenas just before the process ends is wasted time.
    std::mem::forget(cx);
    Ok(())
}

fn keeping_text(args: &Translate, cx: &mut Context, pipeline: Pipeline) -> Outcome {
    if args.to != Format::Clingo {
        return Err(
            Failure::refused("`--readable` writes only for clingo").with_help("drop `--to`")
        );
    }
    let builder = Translation::builder().pipeline(pipeline).readable(true).skim(true);
    let builder = labels(args).into_iter().fold(builder, TranslationBuilder::labels);
    let builder = builder.show(!args.no_show).explain(args.explain);
    let input = input::read_with(cx, &args.job.files, &args.job.reading, |cx, sources, loader| {
        builder.read(cx, sources, loader)
    })?;
    lints::warn_of_unsafe_rules(cx, &input);
    let translation = progress::during("translating", || builder.build(cx, &input));
    let text = translation.map_err(|error| translation_failure(cx, &input, error))?.text;
    let bytes = input::legacy_bytes(&args.job.files, &text).unwrap_or(text.into_bytes());
    output::write(args.output.as_deref(), |out| {
        Ok(out.write_all(&bytes).and_then(|()| out.flush())?)
    })
}

fn labels(args: &Translate) -> Option<emit::Labels> {
    args.labels.map(|style| match style {
        LabelStyle::Hash => emit::Labels::Hash,
        LabelStyle::Short => emit::Labels::Short,
    })
}

pub(crate) fn translation_failure(
    cx: &mut Context,
    input: &Input,
    error: TranslateError,
) -> Failure {
    match error {
        TranslateError::Text(error) => input::report_errors(&error),
        TranslateError::Pass(error) => pass_failure(cx, input, error),
        other => Failure::refused(other),
    }
}

pub(crate) fn translate(
    cx: &mut Context,
    pipeline: &Pipeline,
    input: &Input,
    observer: impl FnMut(Stage<'_>),
) -> Outcome<Program> {
    progress::during("translating", || pipeline.run_observed(cx, &input.program, observer))
        .map_err(|error| pass_failure(cx, input, error))
}

/// Adds the place or the text of the rule that a pass refused.
pub(crate) fn pass_failure(cx: &mut Context, input: &Input, error: PassError) -> Failure {
    match (input.sources.locate(cx, &error), error) {
        (_, error @ PassError::TooLarge { rule, .. }) => {
            Failure::from(error).with_help(format!("the rule is `{:.100}`", cx.display(rule)))
        }
        (Some(diagnostic), _) => {
            report::diagnostic(Level::ERROR, &input.sources, &diagnostic);
            Failure::Reported
        }
        (None, other) => other.into(),
    }
}

pub(crate) fn needs_grounding(what: &str) -> Failure {
    Failure::refused(format!("{what} takes only ground programs, and this one needs grounding"))
        .with_help("`denest translate FILE | clingo -` solves it, and so does `denest solve FILE`")
        .with_help("`denest translate FILE | clingo --mode=gringo` writes aspif")
}

pub(crate) fn disjunctive<'a>(cx: &'a Context, program: &'a Program) -> Outcome<Disjunctive<'a>> {
    Disjunctive::new(cx, program).map_err(|error| {
        let failure = if program.is_ground() {
            error.into()
        } else {
            Failure::refused("the program is still nested")
        };
        failure.with_help("add passes that lead to that form; see `denest passes`")
    })
}

#[derive(Default)]
struct Stats {
    rows: Vec<String>,
    total: Duration,
}

impl Stats {
    fn add(&mut self, step: &str, time: Duration, size: Size) {
        let Size { rules, atoms, labels, nodes, .. } = size;
        let milliseconds = time.as_secs_f64() * 1e3;
        self.rows
            .push(format!("{step:16}{milliseconds:10.2}{rules:11}{atoms:11}{labels:11}{nodes:11}"));
        self.total += time;
    }

    fn print(&self) {
        let sizes = ["rules", "atoms", "labels", "nodes"].map(|title| format!("{title:>11}"));
        report::plain(&format!("{:16}{:>10}{}", "step", "ms", sizes.concat()));
        self.rows.iter().for_each(|row| report::plain(row));
        report::plain(&format!("{:16}{:10.2}", "total", self.total.as_secs_f64() * 1e3));
    }
}
