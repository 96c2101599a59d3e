//! From the lines of a translation back to the user's text.

use std::collections::BTreeMap;
use std::fmt;

use super::readable::Edited;
use crate::ir::{Context, Directive, Expr, Program};
use crate::syntax::Sources;

const LONGEST_FORMULA: usize = 200;

/// Where a statement starts in the user's text. It displays as `file:line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin<'a> {
    /// The name of the source.
    pub file: &'a str,
    /// From 1.
    pub line: usize,
    /// In characters, from 1.
    pub column: usize,
}

impl fmt::Display for Origin<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// What each line and each label that [`gringo`](super::gringo) writes stands for.
///
/// ```
/// use denest::emit::SourceMap;
/// use denest::syntax::{Source, read};
///
/// let mut cx = denest::Context::new();
/// let input = read(&mut cx, [Source::new("in.lp", "n(0).\n\nh(6/X) :- n(X) or m(X).")], None)?;
/// let flat = denest::passes::compact().run(&mut cx, &input.program)?;
/// let map = SourceMap::new(&cx, &flat, &input.sources);
/// assert_eq!(map.origin(2).map(|origin| origin.line), Some(3));
/// assert_eq!(map.rewrite("-", "-:2:3-6: info: operation undefined"), "in.lp:3:1: info: operation undefined");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct SourceMap {
    files: Vec<String>,
    /// From each of these lines on: the file, the line and the column of the statement.
    lines: Vec<(usize, Option<[u32; 3]>)>,
    formulas: BTreeMap<String, String>,
}

impl SourceMap {
    /// The map for `translation`, which a pipeline made of a program that was read from `sources`.
    ///
    /// A ground program has no origins.
    pub fn new(cx: &Context, translation: &Program, sources: &Sources) -> Self {
        let has_origins = translation.sections().any(|(_, section)| section.origin.is_some());
        let origins = if has_origins { sources.origins() } else { Vec::new() };
        let (mut lines, mut part) = (Vec::new(), None);
        for (rule, section) in translation.sections() {
            let origin = section.origin.and_then(|number| origins.get(number as usize).copied());
            if std::mem::replace(&mut part, section.part) != section.part {
                lines.push(None);
            }
            let breaks = match cx.get(rule).head().first().map(|&head| cx.get(head)) {
                Some(Expr::Directive(Directive::Script, &[text])) => {
                    cx.get(text).as_string().map_or(0, |text| text.matches('\n').count())
                }
                _ => 0,
            };
            lines.extend(
                (0..=breaks as u32)
                    .map(|more| origin.map(|[file, line, column]| [file, line + more, column])),
            );
        }
        let mut runs: Vec<_> = (1..).zip(lines.into_iter().chain([None])).collect();
        runs.dedup_by_key(|run| run.1);
        let labels = translation
            .subexpressions(cx)
            .into_iter()
            .filter_map(|expr| cx.get(cx.applied_label(expr)?.0).as_label());
        let formulas = labels.filter_map(|label| {
            Some((label.to_string(), format!("{:.LONGEST_FORMULA$}", cx.display(label.formula()?))))
        });
        Self {
            files: sources.names().map(str::to_owned).collect(),
            lines: runs,
            formulas: formulas.collect(),
        }
    }

    /// The map for a text that was edited from `sources`. A line belongs to the last statement that starts in or before it.
    pub(crate) fn of_edited(
        cx: &Context,
        translation: &Program,
        sources: &Sources,
        edited: &Edited,
    ) -> Self {
        let (origins, mut lines) = (sources.origins(), Vec::new());
        let (mut line, mut reached) = (1, 0);
        for &(position, number) in &edited.origins {
            line += edited.text[reached..position].matches('\n').count();
            reached = position;
            lines.push((line, number.map(|number| origins[number as usize])));
        }
        Self { lines, ..Self::new(cx, translation, sources) }
    }

    /// The statement that `line` of the translation, counted from 1, was made from.
    pub fn origin(&self, line: usize) -> Option<Origin<'_>> {
        let run = self.lines.partition_point(|run| run.0 <= line).checked_sub(1)?;
        let [file, line, column] = self.lines[run].1?.map(|number| number as usize);
        Some(Origin { file: self.files.get(file)?, line, column })
    }

    /// The formula of the label with this hashed name. A long one is cut.
    pub fn formula(&self, label: &str) -> Option<&str> {
        self.formulas.get(label).map(String::as_str)
    }

    /// A message of clingo's, with origins for its places, and formulas in brackets for its labels.
    ///
    /// `name` is what clingo calls the translation: its path, `-`, or `<block>`.
    pub fn rewrite(&self, name: &str, message: &str) -> String {
        let lines = message.split_inclusive('\n').map(|line| match self.split_place(name, line) {
            Some((before, origin, rest)) => {
                format!("{before}{origin}{}", self.without_labels(rest, true))
            }
            None => self.without_labels(line, true),
        });
        lines.collect()
    }

    /// The text around the first `name:line:columns` of `line`, and its origin.
    fn split_place<'a>(&self, name: &str, line: &'a str) -> Option<(&'a str, Origin<'_>, &'a str)> {
        let (before, place) = line
            .split_once(&format!("{name}:"))
            .filter(|(before, _)| before.is_empty() || before.ends_with(' '))?;
        let end = place
            .find(|c: char| !c.is_ascii_digit() && c != ':' && c != '-')
            .unwrap_or(place.len());
        let numbers = place[..end].trim_end_matches(':');
        Some((
            before,
            self.origin(numbers.split_once(':')?.0.parse().ok()?)?,
            &place[numbers.len()..],
        ))
    }

    /// A guard may hold an earlier label. Following those to the end could take exponential space.
    fn without_labels(&self, mut text: &str, opens: bool) -> String {
        let mut out = String::new();
        while let Some(start) = text.find("aux_") {
            let end = start
                + text[start..]
                    .find(|c: char| !c.is_ascii_alphanumeric() && c != '_')
                    .unwrap_or(text.len() - start);
            let name = &text[start..end];
            out += &text[..start];
            match self.formula(name) {
                Some(formula) if opens => {
                    out += &format!("[{}]", self.without_labels(formula, false))
                }
                Some(_) => out += "[…]",
                None => out += name,
            }
            text = &text[end..];
        }
        out + text
    }
}
