//! The module `denest._native`: one translation or one command, with the interpreter's lock released.

#[path = "../../src/bin/denest/command.rs"]
mod command;
mod files;
mod lines;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::PathBuf;

use denest::emit::SourceMap;
use denest::syntax::{self, Diagnostic, Dialect, Source, Sources};
use denest::{Context, Directive, Expr, Pipeline, TranslateError, passes};
use pyo3::exceptions::{PyException, PyValueError};
use pyo3::prelude::*;

use files::Files;
use lines::{Kind, Line};

pyo3::create_exception!(_native, Failure, PyException, "The message, and a list of places.");

/// A statement that takes a program beyond the ground language, so that its statements keep their places, and nothing
/// is added for what clingo reads anyway. clingo never sees it.
const FOR_THE_GROUNDER: &str = "#defined denest/0.";

/// File, line, column and message.
type Place = (String, usize, usize, String);

struct Problem(String, Vec<Place>);

impl From<TranslateError> for Problem {
    fn from(error: TranslateError) -> Self {
        let places = match &error {
            TranslateError::Text(error) => {
                error.diagnostics().iter().map(|each| place(error.sources(), each)).collect()
            }
            _ => Vec::new(),
        };
        Self(error.to_string(), places)
    }
}

fn place(sources: &Sources, diagnostic: &Diagnostic) -> Place {
    let source = sources.of(diagnostic);
    let (line, column) = diagnostic.line_and_column(source.text());
    (source.name().to_owned(), line, column, diagnostic.message().to_owned())
}

#[pyclass(frozen)]
struct Translation {
    text: String,
    lines: Vec<Line>,
    has_own_shows: bool,
    #[pyo3(get)]
    warnings: Vec<String>,
    #[pyo3(get)]
    is_incremental: bool,
    #[pyo3(get)]
    scripts: Vec<String>,
    map: SourceMap,
}

#[pymethods]
impl Translation {
    /// It has `#show` lines only if the user wrote some, or if there are labels to hide.
    fn text(&self) -> String {
        let is_needed = self.has_own_shows || lines::has_labels(&self.lines);
        let is_kept = |&(number, line): &(usize, &str)| match self.lines.get(number) {
            Some(found) => !found.is_spare(),
            None => is_needed || !line.starts_with("#show"),
        };
        // The spare statement is the last, so all others keep their lines.
        self.text.split_inclusive('\n').enumerate().filter(is_kept).map(|line| line.1).collect()
    }

    /// The user's statements and the rules for labels, without added `#show` lines.
    fn statements(&self) -> String {
        lines::select(&self.text, &self.lines, |_| true, false)
    }

    /// Those of which clingo can have nothing to say, and the others.
    fn quiet_and_other(&self) -> (String, String) {
        self.divided(Kind::Quiet, false)
    }

    /// Those without labels, with declarations as often as they were written, and the others.
    fn plain_and_labelled(&self) -> (String, String) {
        self.divided(Kind::Plain, true)
    }

    fn origin(&self, line: usize) -> Option<(&str, usize, usize)> {
        self.map.origin(line).map(|origin| (origin.file, origin.line, origin.column))
    }

    fn rewrite(&self, name: &str, message: &str) -> String {
        self.map.rewrite(name, message)
    }
}

impl Translation {
    fn divided(&self, last: Kind, repeats: bool) -> (String, String) {
        let share = |is_first| {
            lines::select(&self.text, &self.lines, |kind| (kind <= last) == is_first, repeats)
        };
        (share(true), share(false))
    }
}

#[pyfunction]
fn translate(
    py: Python<'_>,
    text: Option<String>,
    paths: Vec<PathBuf>,
    dialect: &str,
    pipeline: &str,
    for_control: bool,
) -> PyResult<Translation> {
    let unknown = |what, name| PyValueError::new_err(format!("there is no {what} {name:?}"));
    let dialect = match dialect {
        "clingo" => Dialect::Clingo,
        "strict" => Dialect::Strict,
        "nlp" => Dialect::Nlp,
        _ => return Err(unknown("dialect", dialect)),
    };
    let pipeline = match pipeline {
        "compact" => passes::compact(),
        "whole" => passes::whole(),
        "optimise" => passes::optimise(),
        "paper" => passes::paper(),
        "distributive" => passes::distributive(),
        _ => return Err(unknown("pipeline", pipeline)),
    };
    py.detach(|| {
        let mut files = Files::default();
        let mut sources = Vec::from_iter(text.map(|text| Source::new("<text>", text)));
        for path in &paths {
            let unreadable =
                |error| Problem(format!("cannot read {}: {error}", path.display()), Vec::new());
            sources.push(files.open(path).map_err(unreadable)?);
        }
        sources.extend(for_control.then(|| Source::new("<denest>", FOR_THE_GROUNDER)));
        let sources = sources.into_iter().map(|source| source.dialect(dialect));
        Ok(run(sources, &pipeline, files, for_control)?)
    })
    .map_err(|Problem(message, places)| Failure::new_err((message, places)))
}

fn run(
    sources: impl Iterator<Item = Source>,
    pipeline: &Pipeline,
    mut files: Files,
    for_control: bool,
) -> Result<Translation, TranslateError> {
    let mut cx = Context::new();
    let mut load = |path: &str, from: &Source| {
        // An included file that is called `-` is not standard input.
        files.open(&from.find_include(if path == "-" { "./-" } else { path })?)
    };
    let input = syntax::read(&mut cx, sources, if for_control { Some(&mut load) } else { None })?;
    let denest::Translation { text, map, program, .. } =
        denest::Translation::new(&mut cx, &input, pipeline)?;
    let texts_of = |wanted| {
        let heads = program.iter().flat_map(|rule| cx.get(rule).head());
        let texts = heads.filter_map(|&head| match cx.get(head) {
            Expr::Directive(kind, &[text]) if kind == wanted => cx.get(text).as_string(),
            _ => None,
        });
        texts.map(str::to_owned).collect::<Vec<_>>()
    };
    let warnings = input.warnings.iter().map(|warning| input.sources.render(warning));
    Ok(Translation {
        lines: lines::of(
            &cx,
            &program,
            &input.sources,
            if for_control { FOR_THE_GROUNDER } else { "" },
        ),
        has_own_shows: input.program.shown(&cx).is_some(),
        warnings: warnings.chain(files.warnings(&text)).collect(),
        is_incremental: texts_of(Directive::Declaration)
            .iter()
            .any(|it| it == "#include <incmode>."),
        scripts: texts_of(Directive::Script),
        text,
        map,
    })
}

/// Runs the command `denest`, and returns its exit status.
#[pyfunction]
fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| {
        let status = command::run(arguments);
        // Nothing else would, since Python ends the process.
        _ = io::stdout().flush();
        status
    })
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{Failure, Translation, run_command, translate};
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
