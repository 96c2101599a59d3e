//! The module `denest._native`: one translation, with the interpreter's lock released.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use denest::emit::SourceMap;
use denest::syntax::{self, Diagnostic, Dialect, Source, Sources};
use denest::{Context, Directive, Expr, Limit, Limits, Pipeline, TranslateError, passes};
use pyo3::exceptions::{PyException, PyValueError};
use pyo3::prelude::*;

pyo3::create_exception!(_native, Failure, PyException, "The message, and a list of places.");

/// A statement with no effect that takes a program beyond the ground language. Its statements then keep
/// their places, and nothing is added for what clingo reads anyway.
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
    #[pyo3(get)]
    text: String,
    #[pyo3(get)]
    warnings: Vec<String>,
    #[pyo3(get)]
    is_incremental: bool,
    map: SourceMap,
}

#[pymethods]
impl Translation {
    fn rewrite(&self, name: &str, message: &str) -> String {
        self.map.rewrite(name, message)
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
        "paper" => passes::paper(),
        "distributive" => passes::distributive(),
        _ => return Err(unknown("pipeline", pipeline)),
    };
    py.detach(|| {
        let mut sources = Vec::from_iter(text.map(|text| Source::new("<text>", text)));
        for path in &paths {
            let unreadable =
                |error| Problem(format!("cannot read {}: {error}", path.display()), Vec::new());
            sources.push(open(path).map_err(unreadable)?);
        }
        sources.extend(for_control.then(|| Source::new("<denest>", FOR_THE_GROUNDER)));
        let sources = sources.into_iter().map(|source| source.dialect(dialect));
        Ok(run(sources, &pipeline, for_control)?)
    })
    .map_err(|Problem(message, places)| Failure::new_err((message, places)))
}

fn run(
    sources: impl Iterator<Item = Source>,
    pipeline: &Pipeline,
    follows_includes: bool,
) -> Result<Translation, TranslateError> {
    let mut cx = Context::new();
    let mut load = |path: &str, from: &Source| {
        // An included file that is called `-` is not standard input.
        open(&from.find_include(if path == "-" { "./-" } else { path })?)
    };
    let input =
        syntax::read(&mut cx, sources, if follows_includes { Some(&mut load) } else { None })?;
    let denest::Translation { text, map, program, .. } =
        denest::Translation::new(&mut cx, &input, pipeline)?;
    let is_incremental = program.iter().flat_map(|rule| cx.get(rule).head()).any(|&head| {
        matches!(cx.get(head), Expr::Directive(Directive::Declaration, &[text])
            if cx.get(text).as_string() == Some("#include <incmode>."))
    });
    let warnings = input.warnings.iter().map(|warning| input.sources.render(warning)).collect();
    Ok(Translation { text, warnings, is_incremental, map })
}

/// `-` is standard input. A byte that is no UTF-8 is taken for Latin-1, since clingo reads such files.
fn open(path: &Path) -> io::Result<Source> {
    let is_standard_input = path.as_os_str() == "-";
    let reader: Box<dyn Read> = if is_standard_input {
        Box::new(io::stdin().lock())
    } else {
        Box::new(std::fs::File::open(path)?)
    };
    let (mut bytes, mut text) = (Vec::new(), String::new());
    reader.take(Limits::new().get(Limit::InputSize) as u64 + 4).read_to_end(&mut bytes)?;
    for chunk in bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes).utf8_chunks() {
        text += chunk.valid();
        text.extend(chunk.invalid().iter().copied().map(char::from));
    }
    Ok(if is_standard_input { Source::new("-", text) } else { Source::of_file(path, text) })
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{Failure, Translation, translate};
}
