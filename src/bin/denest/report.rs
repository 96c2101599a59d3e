//! Errors and warnings on standard error, in colour only on a terminal.

use std::io::Write;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use denest::syntax::{Diagnostic, Sources};

use super::progress;

/// How much of a long line is shown on each side of the place, in characters.
const WINDOW: usize = 48;

/// The library's words for a choice, and the flag that makes it.
const FLAGS: [(&str, &str); 4] = [
    ("the dialect `nlp`", "`--dialect nlp`"),
    ("the dialect `clingo`", "`--dialect clingo`"),
    ("choose a dialect", "choose a `--dialect`"),
    ("the pipeline `whole`", "`--pipeline whole`"),
];

pub(crate) fn error(message: &str, help: &[String]) {
    print(with_help(Group::with_title(Level::ERROR.primary_title(message)), help));
}

pub(crate) fn warning(message: &str) {
    print(Group::with_title(Level::WARNING.primary_title(message)));
}

pub(crate) fn note(message: &str) {
    print(Group::with_title(Level::NOTE.primary_title(message)));
}

/// Prints `diagnostic` with its place in its source.
pub(crate) fn diagnostic(level: Level<'_>, sources: &Sources, diagnostic: &Diagnostic) {
    let (name, text) = (sources.of(diagnostic).name(), sources.of(diagnostic).text());
    let (line, column) = diagnostic.line_and_column(text);
    let (excerpt, span) = excerpt(text, diagnostic.span());
    let excerpt_column = excerpt[..span.start].chars().count() + 1;
    let snippet = Snippet::source(&excerpt).path(name).line_start(line);
    let mut snippet = snippet.annotation(AnnotationKind::Primary.span(span.clone()));

    let (other, mut apart) = (
        diagnostic.related().map(|(other, note)| (self::excerpt(text, other.clone()), other, note)),
        None,
    );
    if let Some(((own_excerpt, own_span), other, note)) = &other {
        let (from, to) =
            (other.start.min(diagnostic.span().start), other.start.max(diagnostic.span().start));
        let breaks = text[from..to].replace("\r\n", "\n").matches(['\n', '\r']).count();
        let start = (span.start + other.start).checked_sub(diagnostic.span().start);
        let shared = start.map(|start| start..start + own_span.len());
        match shared.filter(|shared| {
            breaks == 0 && excerpt.get(shared.clone()) == own_excerpt.get(own_span.clone())
        }) {
            Some(shared) => {
                snippet = snippet.annotation(AnnotationKind::Context.span(shared).label(*note))
            }
            None => {
                let own = Snippet::source(own_excerpt).line_start(if other.start == to {
                    line + breaks
                } else {
                    line - breaks
                });
                apart = Some(
                    own.annotation(AnnotationKind::Context.span(own_span.clone()).label(*note)),
                );
            }
        }
    }
    let group = level.primary_title(diagnostic.message()).element(snippet).elements(apart);
    // The renderer sees only the excerpt, so it counts the column from there.
    let [in_excerpt, in_file] =
        [excerpt_column, column].map(|column| format!(":{line}:{column}\n"));
    plain(&(render(with_help(group, diagnostic.help())).replacen(&in_excerpt, &in_file, 1) + "\n"));
}

/// Prints a line as it is. A closed standard error is no reason to stop.
pub(crate) fn plain(line: &str) {
    progress::suspend(|| _ = writeln!(anstream::stderr(), "{line}"));
}

fn with_help<'a>(group: Group<'a>, help: &[String]) -> Group<'a> {
    let with_flag = |line: &String| {
        let first = FLAGS.iter().filter_map(|it| Some((line.find(it.0)?, it))).min();
        first.map_or_else(|| line.clone(), |(_, (words, flag))| line.replacen(words, flag, 1))
    };
    group.elements(help.iter().map(|line| Level::HELP.message(with_flag(line))))
}

fn print(group: Group<'_>) {
    plain(&render(group));
}

fn render(group: Group<'_>) -> String {
    Renderer::styled().term_width(6 * WINDOW).render(&[group])
}

/// The part of its line that is around `span`, and the span within that part.
fn excerpt(text: &str, span: Range<usize>) -> (String, Range<usize>) {
    let is_break = |character| character == '\n' || character == '\r';
    let before = text[..span.start].rsplit(is_break).next().unwrap_or_default();
    let after = text[span.start..].split(is_break).next().unwrap_or_default();
    let (ellipsis_before, before) = match before.char_indices().nth_back(WINDOW) {
        Some((cut, _)) => ("...", &before[cut..]),
        None => ("", before),
    };
    let (after, ellipsis_after) = match after.char_indices().nth(WINDOW) {
        Some((cut, _)) => (&after[..cut], "..."),
        None => (after, ""),
    };
    let start = ellipsis_before.len() + before.len();
    (
        [ellipsis_before, before, after, ellipsis_after].concat(),
        start..start + span.len().min(after.len()),
    )
}
