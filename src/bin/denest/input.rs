//! Files to a program.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use annotate_snippets::Level;
use denest::syntax::{self, Dialect, Input, Loader, ReadError, Source};
use denest::{Context, Limit, TranslateError};

use super::args::{self, Reading};
use super::decode::{Decoded, decode};
use super::failure::{Failure, Outcome};
use super::{progress, report};

const STANDARD_INPUT: &str = "-";

/// Reads `paths` as one program, and reports the errors of all of them.
pub(crate) fn read(cx: &mut Context, paths: &[PathBuf], reading: &Reading) -> Outcome<Input> {
    read_with(cx, paths, reading, |cx, sources, loader| Ok(syntax::read(cx, sources, loader)?))
}

/// As [`read`], with another function in the place of the library's.
pub(crate) fn read_with(
    cx: &mut Context,
    paths: &[PathBuf],
    reading: &Reading,
    read: impl FnOnce(&mut Context, Vec<Source>, Option<Loader<'_>>) -> Result<Input, TranslateError>,
) -> Outcome<Input> {
    let standard_input = [PathBuf::from(STANDARD_INPUT)];
    let paths = if paths.is_empty() { &standard_input } else { paths };
    let limit = cx.limits().get(Limit::InputSize);
    let open = |path: &PathBuf| {
        source(path, reading, limit)
            .map_err(|reason| Failure::refused(format!("cannot read {}: {reason}", name(path))))
    };
    let sources = paths.iter().map(open).collect::<Outcome<Vec<_>>>()?;
    let mut load = |path: &str, from: &Source| {
        // An included file that is called `-` is not standard input.
        let found = from.find_include(path)?;
        let found = if is_standard_input(&found) { Path::new(".").join(found) } else { found };
        source(&found, reading, limit).map_err(io::Error::other)
    };
    match progress::during("reading", || read(cx, sources, Some(&mut load))) {
        Ok(input) => {
            input
                .warnings
                .iter()
                .for_each(|warning| report::diagnostic(Level::WARNING, &input.sources, warning));
            Ok(input)
        }
        Err(TranslateError::Text(error)) => Err(report_errors(&error)),
        Err(error) => Err(Failure::refused(error)),
    }
}

pub(crate) fn report_errors(error: &ReadError) -> Failure {
    for diagnostic in error.diagnostics() {
        report::diagnostic(Level::ERROR, error.sources(), diagnostic);
    }
    if error.is_truncated() {
        report::note("reading stopped here; there may be more errors");
    }
    Failure::Reported
}

pub(crate) fn is_standard_input(path: &Path) -> bool {
    path == Path::new(STANDARD_INPUT)
}

pub(crate) fn name(path: &Path) -> String {
    if is_standard_input(path) { "<stdin>".to_owned() } else { path.display().to_string() }
}

fn source(path: &Path, reading: &Reading, limit: usize) -> Result<Source, String> {
    let text = text(path, limit)?;
    let source = if is_standard_input(path) {
        Source::new(name(path), text)
    } else {
        Source::of_file(path, text)
    };
    Ok(match reading.dialect {
        Some(args::Dialect::Strict) => source.dialect(Dialect::Strict),
        Some(args::Dialect::Nlp) => source.dialect(Dialect::Nlp),
        Some(args::Dialect::Clingo) => source.dialect(Dialect::Clingo),
        None if path.extension().is_some_and(|end| end.eq_ignore_ascii_case("nlp")) => {
            source.dialect(Dialect::Nlp)
        }
        None => source,
    })
}

/// The bytes of the one file among `paths`, if they are no UTF-8 and stand for `text`. clingo reads such files.
pub(crate) fn legacy_bytes(paths: &[PathBuf], text: &str) -> Option<Vec<u8>> {
    let [path] = paths else { return None };
    let may_be_legacy = !text.is_ascii() && path.is_file() && !is_standard_input(path);
    let bytes = may_be_legacy.then(|| bytes(path, text.len()).ok())??;
    let decoded = decode(bytes.clone()).ok()?;
    (decoded.first_legacy_line.is_some() && decoded.text == text).then_some(bytes)
}

/// The text of the file at `path`, however it was saved. The Python package reads files with this too.
pub(crate) fn decoded(path: &Path, limit: usize) -> Result<Decoded, String> {
    Ok(decode(bytes(path, limit).map_err(|error| error.to_string())?)?)
}

fn text(path: &Path, limit: usize) -> Result<String, String> {
    let decoded = decoded(path, limit)?;
    if let Some(line) = decoded.first_legacy_line {
        let name = name(path);
        report::warning(&format!(
            "{name}:{line} is not UTF-8, so the file is read as Windows-1252 wherever it is not"
        ));
    }
    Ok(decoded.text)
}

fn bytes(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    let too_long =
        || io::Error::other(format!("it is over the limit on {} ({limit})", Limit::InputSize));
    let (source, known_len): (Box<dyn Read>, u64) = if is_standard_input(path) {
        (Box::new(io::stdin().lock()), 0)
    } else {
        let file = File::open(path)?;
        let len = file.metadata()?.len();
        (Box::new(file), len)
    };
    if known_len > limit as u64 {
        return Err(too_long());
    }
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(known_len as usize)?;
    source.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > limit { Err(too_long()) } else { Ok(bytes) }
}
