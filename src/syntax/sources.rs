//! The texts that a program was read from, and the way back to them.

use std::fmt::Write;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use hashbrown::HashMap;

use super::cursor::Cursor;
use super::diagnostic::line_and_column;
use super::grammar::{Parser, statement};
use super::lexer::Kind;
use super::passages::Passage;
use super::pieces::Piece;
use super::{Diagnostic, DiagnosticKind, Source};
use crate::ir::{Context, ExprId, RuleId, TermId};
use crate::pipeline::PassError;

/// How much of a line a message repeats before and after its place, in characters.
const WINDOW: usize = 60;
const LONGEST_SUGGESTION: usize = 600;

/// The texts that were [read](super::read), included ones too.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    sources: Vec<Source>,
    pieces: Vec<Piece>,
    passages: Vec<Passage>,
    /// The first piece of each rule, once a place has been asked for.
    by_rule: Arc<OnceLock<HashMap<RuleId, usize>>>,
}

/// Where the parts of one statement stand.
struct Layout<'a> {
    source: usize,
    whole: Range<usize>,
    start: Cursor<'a>,
    places: Vec<(ExprId, Range<usize>)>,
}

impl Sources {
    pub(super) fn new(sources: Vec<Source>, pieces: Vec<Piece>, passages: Vec<Passage>) -> Self {
        Self { sources, pieces, passages, by_rule: Arc::default() }
    }

    /// A diagnostic of your own at `rule`, or at the first place of `formula` in it.
    ///
    /// It is `None` for a rule that was not read from these sources. `examples/lint.rs` uses it.
    pub fn lint(
        &self,
        cx: &mut Context,
        rule: RuleId,
        formula: Option<ExprId>,
        message: impl Into<String>,
    ) -> Option<Diagnostic> {
        let layout = self.layout(cx, rule)?;
        let span = formula.and_then(|formula| layout.formula(formula)).unwrap_or(layout.whole);
        Some(Diagnostic::new(DiagnosticKind::Lint, span, message).in_source(layout.source))
    }

    /// The statements in the order of reading. Unlike in a [`Program`](crate::Program), one that is repeated comes again.
    pub fn statements(&self) -> impl Iterator<Item = RuleId> {
        self.pieces.iter().map(|piece| piece.rule)
    }

    /// The source that `diagnostic` is about.
    ///
    /// # Panics
    ///
    /// If the diagnostic is from other sources.
    pub fn of(&self, diagnostic: &Diagnostic) -> &Source {
        &self.sources[diagnostic.source()]
    }

    /// `diagnostic` as plain lines: its file, line and column, the text there, and its help.
    ///
    /// # Panics
    ///
    /// As [`Self::of`].
    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        let (source, mut out) = (self.of(diagnostic), String::new());
        for (span, message) in
            [(diagnostic.span(), diagnostic.message())].into_iter().chain(diagnostic.related())
        {
            let (line, column) = line_and_column(source.text(), span.start);
            let (before, after) = source.text().split_at(span.start);
            let is_in_line = |character: &char| !matches!(character, '\n' | '\r');
            let before: Vec<char> =
                before.chars().rev().take_while(is_in_line).take(WINDOW).collect();
            let after: String = after.chars().take_while(is_in_line).take(WINDOW).collect();
            let shown: String = before
                .iter()
                .rev()
                .copied()
                .chain(after.chars())
                .map(|c| if c.is_control() { ' ' } else { c })
                .collect();
            let width =
                after.char_indices().take_while(|found| found.0 < span.len()).count().max(1);
            _ = writeln!(
                out,
                "{}:{line}:{column}: {message}\n  {shown}\n  {}{}",
                source.name(),
                " ".repeat(before.len()),
                "^".repeat(width)
            );
        }
        diagnostic.help().iter().for_each(|help| _ = writeln!(out, "  help: {help}"));
        out.trim_end().to_owned()
    }

    /// The error of a pass as a diagnostic, if it is about a rule of these sources.
    pub fn locate(&self, cx: &mut Context, error: &PassError) -> Option<Diagnostic> {
        let refusal = match error {
            PassError::Refused(refusal) => refusal,
            PassError::TooLarge { rule, .. } => {
                let layout = self.layout(cx, *rule)?;
                return Some(
                    Diagnostic::new(DiagnosticKind::LimitExceeded, layout.whole, error.to_string())
                        .in_source(layout.source),
                );
            }
            _ => return None,
        };
        let layout = self.layout(cx, refusal.rule)?;
        let mut diagnostic = if let Some(variable) = refusal.variable {
            let disjunct = refusal.formula.and_then(|disjunct| layout.disjunct(disjunct));
            let span = disjunct
                .iter()
                .chain([&layout.whole])
                .find_map(|within| layout.variable(cx, variable, within));
            let diagnostic = Diagnostic::new(
                DiagnosticKind::Unsafe,
                span.unwrap_or(layout.whole),
                &refusal.message,
            );
            let note = format!("this disjunct does not bind `{}`", cx.display(variable));
            disjunct
                .into_iter()
                .fold(diagnostic, |diagnostic, span| diagnostic.with_related(span, note.clone()))
        } else {
            let span = refusal.formula.and_then(|formula| layout.formula(formula));
            Diagnostic::new(
                DiagnosticKind::Unsupported,
                span.unwrap_or(layout.whole),
                &refusal.message,
            )
        };
        diagnostic = diagnostic.with_help(&refusal.help).in_source(layout.source);
        let instead =
            refusal.instead.map(|rule| format!("{:.LONGEST_SUGGESTION$}", cx.display(rule)));
        Some(instead.iter().fold(diagnostic, |diagnostic, rule| {
            diagnostic.with_help(format!("for example: `{rule}`"))
        }))
    }

    /// The source, the line and the column of each statement.
    pub(crate) fn origins(&self) -> Vec<[u32; 3]> {
        let mut reached = vec![(0, 1, 1); self.sources.len()];
        let origin = |piece: &Piece| {
            let (position, line, column) = &mut reached[piece.source as usize];
            let passed =
                &self.sources[piece.source as usize].text()[*position..piece.position as usize];
            let (lines, columns) = line_and_column(passed, passed.len());
            (*position, *line, *column) = (
                piece.position as usize,
                *line + lines - 1,
                if lines > 1 { columns } else { *column + columns - 1 },
            );
            [piece.source, *line as u32, *column as u32]
        };
        self.pieces.iter().map(origin).collect()
    }

    /// The passages that were kept, in the order of reading, each with its source.
    pub(crate) fn passages(&self) -> impl DoubleEndedIterator<Item = (&Passage, &Source)> {
        self.passages.iter().map(|passage| (passage, &self.sources[passage.source as usize]))
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.sources.iter().map(Source::name)
    }

    /// Reads the statement of `rule` again, this time noting places.
    fn layout(&self, cx: &mut Context, rule: RuleId) -> Option<Layout<'_>> {
        let numbered = || self.pieces.iter().enumerate().rev().map(|(at, it)| (it.rule, at));
        let piece = self.pieces[*self.by_rule.get_or_init(|| numbered().collect()).get(&rule)?];
        let source = &self.sources[piece.source as usize];
        let start =
            Cursor::new(source.text(), piece.position as usize, source.dialect.unwrap_or_default());
        let mut parser = Parser::new(cx, start.clone());
        (parser.is_ground, parser.places) = (false, Some(Vec::new()));
        _ = statement(&mut parser);
        let whole = start.start()..parser.cursor.previous_end().max(start.start());
        Some(Layout { source: piece.source as usize, whole, start, places: parser.places? })
    }
}

impl Layout<'_> {
    fn formula(&self, formula: ExprId) -> Option<Range<usize>> {
        self.places.iter().find(|place| place.0 == formula).map(|place| place.1.clone())
    }

    /// Of the places of `formula`, the first that is beside an "or".
    fn disjunct(&self, formula: ExprId) -> Option<Range<usize>> {
        let text = self.start.text();
        let is_beside_or = |span: &&Range<usize>| {
            let (before, after) = (text[..span.start].trim_end(), text[span.end..].trim_start());
            ["|", ";", "∨"].iter().any(|or| before.ends_with(or) || after.starts_with(or))
                || before.ends_with(" or")
                || after.starts_with("or ")
        };
        let mut spans = self.places.iter().filter(|place| place.0 == formula).map(|place| &place.1);
        spans.find(is_beside_or).cloned().or_else(|| self.formula(formula))
    }

    /// The first occurrence of `variable` in `within`.
    fn variable(
        &self,
        cx: &Context,
        variable: TermId,
        within: &Range<usize>,
    ) -> Option<Range<usize>> {
        let name = cx.get(variable).as_variable().unwrap_or("_");
        let tokens = std::iter::successors(Some(self.start.clone()), |at| {
            (at.kind() != Kind::End).then(|| at.peek())
        });
        let mut inside =
            tokens.take_while(|at| at.start() < within.end).filter(|at| at.start() >= within.start);
        inside.find(|at| at.is(name)).map(|at| at.span())
    }
}
