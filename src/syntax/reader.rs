//! Reading any clingo program, from several sources.

use std::collections::BTreeSet;
use std::fmt;
use std::path::PathBuf;

use super::pieces::{Assembled, Bookmark, Include, Language, Pieces};
use super::{Diagnostic, DiagnosticKind, Loader, Source, Sources};
use crate::ir::{Context, Program, TermId};

/// Bounds a loader that makes up a new name for every request.
const MOST_OPEN_INCLUDES: usize = 1000;

/// Reads `sources` as one program in all of clingo's language, with formulas wherever a literal may stand.
///
/// Each source starts in the part `base`. `#include` asks `loader`, and takes each source once. With no
/// loader it is an error, so no file is touched. Scripts are kept, and never run.
///
/// ```
/// use denest::Context;
/// use denest::syntax::{Source, read};
///
/// let mut cx = Context::new();
/// let main = Source::new("main.lp", r#"#include "facts.lp". h(X) :- n(X), (a(X) or X < 3)."#);
/// let input = read(&mut cx, [main], Some(&mut |path, _| Ok(Source::new(path, "n(1..5)."))))?;
/// assert_eq!(cx.display(&input.program).to_string(), "n(1..5).\nh(X) :- n(X), (a(X) | X < 3).\n");
/// # Ok::<(), denest::syntax::ReadError>(())
/// ```
///
/// # Errors
///
/// If a text is no program, an included one cannot be had, or `cx` passes a [`Limit`](crate::Limit).
pub fn read(
    cx: &mut Context,
    sources: impl IntoIterator<Item = Source>,
    loader: Option<Loader<'_>>,
) -> Result<Input, ReadError> {
    read_as(cx, sources, loader, Reading::WHOLE)
}

/// As [`read`], for a large instance that only goes on to clingo. It is quicker, and takes less memory.
///
/// Past the first ten thousand, plain facts are checked and [counted](Program::fact_counts), and stay in the text. The
/// program lacks them, so give it only to passes that stay right when facts are added, as all built-in ones do. Then write
/// them after the translation, with [`emit::skimmed_facts`](crate::emit::skimmed_facts).
///
/// # Errors
///
/// As [`read`].
pub fn skim(
    cx: &mut Context,
    sources: impl IntoIterator<Item = Source>,
    loader: Option<Loader<'_>>,
) -> Result<Input, ReadError> {
    read_as(cx, sources, loader, Reading { skims: true, ..Reading::WHOLE })
}

/// How sources are read.
#[derive(Clone, Copy)]
pub(crate) struct Reading {
    pub(crate) language: Language,
    /// The part that each starts in.
    pub(crate) part: Option<TermId>,
    pub(crate) skims: bool,
    pub(crate) keeps_layout: bool,
}

impl Reading {
    const WHOLE: Self =
        Self { language: Language::Whole, part: None, skims: false, keeps_layout: false };
}

pub(crate) fn read_as(
    cx: &mut Context,
    sources: impl IntoIterator<Item = Source>,
    mut loader: Option<Loader<'_>>,
    Reading { language, part, skims, keeps_layout }: Reading,
) -> Result<Input, ReadError> {
    let (mut pieces, mut all, mut seen) = (Pieces::new(language), Vec::new(), BTreeSet::new());
    (pieces.skimmer, pieces.keeps_layout) = (skims.then(Default::default), keeps_layout);
    let identity =
        |source: &Source| source.file.clone().unwrap_or_else(|| PathBuf::from(source.name()));
    for source in sources {
        if !seen.insert(identity(&source)) && source.file.is_some() {
            continue;
        }
        let mut open = vec![Bookmark { source: all.len(), position: 0, part }];
        all.push(source);
        while let Some(mut mark) = open.pop() {
            let from = &all[mark.source];
            let Some(include) = pieces.read_to_include(
                cx,
                &mut mark,
                from.text(),
                from.dialect.unwrap_or_default(),
            ) else {
                continue;
            };
            match load(&include, from, open.len(), &mut loader) {
                Ok(included) if seen.insert(identity(&included)) => {
                    // As in clingo, the included text starts in the current part, and `base` follows it.
                    let start = Bookmark { source: all.len(), position: 0, part: mark.part.take() };
                    open.extend([mark, start]);
                    all.push(included);
                    continue;
                }
                Ok(_) => {}
                Err(error) => pieces.fail(error.in_source(mark.source)),
            }
            open.push(mark);
        }
    }
    match pieces.assemble(cx) {
        Ok(Assembled { program, warnings, pieces, passages }) => {
            Ok(Input { program, warnings, sources: Sources::new(all, pieces, passages) })
        }
        Err((diagnostics, is_truncated)) => Err(ReadError {
            diagnostics,
            sources: Sources::new(all, Vec::new(), Vec::new()),
            is_truncated,
        }),
    }
}

fn load(
    include: &Include,
    from: &Source,
    depth: usize,
    loader: &mut Option<Loader<'_>>,
) -> Result<Source, Diagnostic> {
    let loaded = match loader {
        None => Err("no loader was given".to_owned()),
        Some(_) if depth >= MOST_OPEN_INCLUDES => {
            Err(format!("{MOST_OPEN_INCLUDES} others include one another already"))
        }
        Some(loader) => loader(&include.path, from).map_err(|error| error.to_string()),
    };
    let mut source = loaded.map_err(|reason| {
        Diagnostic::new(
            DiagnosticKind::Include,
            include.span.clone(),
            format!("cannot include {:.200?}: {reason}", include.path),
        )
    })?;
    source.dialect = source.dialect.or(from.dialect);
    Ok(source)
}

/// What [`read`] read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// The program. It is [ground](Program::is_ground) if [`parse`](super::parse) would take its texts.
    pub program: Program,
    /// What was accepted but may not mean what its author thinks.
    pub warnings: Vec<Diagnostic>,
    /// The texts, for showing where a diagnostic is.
    pub sources: Sources,
}

/// What is wrong with some sources. It displays each error with its file, line, column and help.
#[derive(Clone, Debug)]
pub struct ReadError {
    diagnostics: Vec<Diagnostic>,
    sources: Sources,
    is_truncated: bool,
}

impl ReadError {
    pub(crate) fn new(diagnostic: Diagnostic, sources: Sources) -> Self {
        Self { diagnostics: vec![diagnostic], sources, is_truncated: false }
    }

    /// The errors in the order of reading: at least one, at most one a statement, and at most ten.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The texts that they are about.
    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// Whether reading stopped early, so that there may be more errors.
    pub fn is_truncated(&self) -> bool {
        self.is_truncated
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rendered: Vec<_> =
            self.diagnostics.iter().map(|error| self.sources.render(error)).collect();
        f.write_str(&rendered.join("\n"))
    }
}

impl std::error::Error for ReadError {}
