//! The module `denest._native`: one translation or one command, with the interpreter's lock released.

#[path = "../../src/bin/denest/command.rs"]
mod command;
mod files;
mod lines;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::PathBuf;

use denest::emit::SourceMap;
use denest::syntax::{Diagnostic, Dialect, Source, Sources};
use denest::{Context, Directive, Expr, Pass, TranslateError, TranslationBuilder, passes};
use pyo3::exceptions::{PyException, PyValueError};
use pyo3::prelude::*;

use files::Files;
use lines::{Kind, Line};

pyo3::create_exception!(_native, Failure, PyException, "The message, and a list of places.");

/// File, line, column and message.
type Place = (String, usize, usize, String);

fn failure(message: String, places: Vec<Place>) -> PyErr {
    Failure::new_err((message, places))
}

fn raised(error: TranslateError) -> PyErr {
    let places = match &error {
        TranslateError::Setting(message) => return PyValueError::new_err(message.clone()),
        TranslateError::Text(error) => {
            error.diagnostics().iter().map(|each| place(error.sources(), each)).collect()
        }
        _ => Vec::new(),
    };
    failure(error.to_string(), places)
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
    fn text(&self) -> &str {
        &self.text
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

/// A text for a `Control` may include files.
#[pyfunction]
#[pyo3(signature = (text, paths, dialect, pipeline, for_control, part = None))]
fn translate(
    py: Python<'_>,
    text: Option<String>,
    paths: Vec<PathBuf>,
    dialect: &str,
    pipeline: &str,
    for_control: bool,
    part: Option<(String, Vec<String>)>,
) -> PyResult<Translation> {
    let unknown = |what, name| PyValueError::new_err(format!("there is no {what} {name:?}"));
    let named = passes::pipelines().find(|it| it.name() == pipeline);
    let mut builder = denest::Translation::builder()
        .dialect(Dialect::named(dialect).ok_or_else(|| unknown("dialect", dialect))?)
        .pipeline(named.ok_or_else(|| unknown("pipeline", pipeline))?);
    if let Some((name, parameters)) = part {
        builder = builder.part(&name, parameters);
    }
    py.detach(|| {
        let mut files = Files::default();
        let mut sources = Vec::from_iter(text.map(|text| Source::new("<text>", text)));
        for path in &paths {
            let unreadable =
                |error| failure(format!("cannot read {}: {error}", path.display()), Vec::new());
            sources.push(files.open(path).map_err(unreadable)?);
        }
        run(sources, &builder, files, for_control).map_err(raised)
    })
}

fn run(
    sources: Vec<Source>,
    builder: &TranslationBuilder,
    mut files: Files,
    may_include: bool,
) -> Result<Translation, TranslateError> {
    let mut cx = Context::new();
    let mut load = |path: &str, from: &Source| {
        // An included file that is called `-` is not standard input.
        files.open(&from.find_include(if path == "-" { "./-" } else { path })?)
    };
    let input = builder.read(&mut cx, sources, if may_include { Some(&mut load) } else { None })?;
    let denest::Translation { text, map, program, .. } = builder.build(&mut cx, &input)?;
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
        lines: lines::of(&cx, &program, &input.sources),
        warnings: warnings.chain(files.warnings(&text)).collect(),
        is_incremental: texts_of(Directive::Declaration)
            .iter()
            .any(|it| it == "#include <incmode>."),
        scripts: texts_of(Directive::Script),
        text,
        map,
    })
}

#[pyfunction]
fn is_label(symbol: &str) -> bool {
    denest::is_label(symbol)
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
    use super::{Failure, Translation, is_label, run_command, translate};
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
