//! A translation as an edit of the user's own text.

use std::fmt::Write;

use hashbrown::{HashMap, HashSet};

use super::explain::explain;
use super::gringo::{all_but_labels, check_is_plain};
use super::names::Names;
use super::{EmitError, Options};
use crate::ir::{Context, Declaration, Program, RuleId, Signature, TermId};
use crate::syntax::{Content, Passage, Printer, Source, Sources};

type Part = Option<TermId>;

/// The text, and where each statement starts in it.
#[derive(Default)]
pub(crate) struct Edited {
    pub(crate) text: String,
    /// A position in the text, and the number of the rule that was read for what stands there.
    pub(crate) origins: Vec<(usize, Option<u32>)>,
    /// Whether anything but an `#include` was not copied.
    is_changed: bool,
}

/// Copies all of `sources` that `program` still has, and writes its other rules where the statements stood that they
/// came from.
pub(crate) fn readable(
    cx: &mut Context,
    program: &Program,
    sources: &Sources,
    options: Options,
) -> Result<Edited, EmitError> {
    check_is_plain(cx, program)?;
    let (read, kept): (Vec<_>, HashSet<_>) =
        (sources.statements().collect(), program.iter().zip(program.parts()).collect());
    let (mut is_copied, mut copied) = (Vec::new(), HashSet::new());
    for (passage, source) in sources.passages() {
        let rules = &read[numbers(passage)];
        let in_part = rules.iter().map(|&rule| (rule, passage.part));
        is_copied.push(match passage.content {
            Content::Facts | Content::End => true,
            Content::Include => false,
            Content::Rules(_) | Content::Part(_) => {
                in_part.clone().all(|it| kept.contains(&it))
                    && source.is_plain_clingo(cx, passage.span(), rules)
            }
        });
        copied.extend(in_part.filter(|_| is_copied.last() == Some(&true)));
    }
    let mut new = HashMap::<_, Vec<_>>::new();
    for (rule, section) in program.sections().filter(|it| !copied.contains(&(it.0, it.1.part))) {
        let origin = section.origin.map(|it| it as usize).filter(|&it| it < read.len());
        new.entry(origin).or_default().push((rule, section.part));
    }

    let names = Names::new(cx, options.labels);
    let mut editor = Editor { cx, names, edited: Edited::default(), part: None, line_break: "\n" };
    let (mut reached, mut last_source) = (HashMap::new(), None);
    editor.edited.text.reserve(sources.passages().map(|it| it.0.span().len() + 1).sum());
    for ((passage, source), is_copied) in sources.passages().zip(is_copied) {
        if last_source.replace(passage.source) != Some(passage.source) {
            editor.go_on_with(source);
        }
        let start = reached.insert(passage.source, passage.span().end).unwrap_or(0);
        let rules: Vec<_> =
            numbers(passage).filter_map(|it| new.remove(&Some(it))).flatten().collect();
        editor.passage(source, start, passage, is_copied, &rules);
    }
    editor.finish(program, &new.remove(&None).unwrap_or_default(), options);
    let mut edited = editor.edited;

    // If nothing changed in any file that it includes, one file stays whole.
    let ends = || sources.passages().map(|it| it.0.source);
    if let Some((_, source)) = sources.passages().next()
        && !edited.is_changed
        && ends().next() == ends().next_back()
        && sources.passages().any(|it| it.0.content == Content::Include)
        && sources.passages().next().is_some_and(|it| it.0.part.is_none())
    {
        edited = Edited { text: source.text().to_owned(), ..Edited::default() };
    }
    Ok(edited)
}

fn numbers(passage: &Passage) -> std::ops::Range<usize> {
    match &passage.content {
        Content::Rules(numbers) => numbers.start as usize..numbers.end as usize,
        _ => 0..0,
    }
}

struct Editor<'a> {
    cx: &'a Context,
    names: Names<'a>,
    edited: Edited,
    /// The part that clingo is in at the end of the text.
    part: Part,
    /// What ends the lines of the current source.
    line_break: &'static str,
}

impl Editor<'_> {
    /// The last source may have ended in a comment.
    fn go_on_with(&mut self, source: &Source) {
        self.end_line();
        let first_line = source.text().split_inclusive('\n').next().unwrap_or_default();
        self.line_break = if first_line.ends_with("\r\n") { "\r\n" } else { "\n" };
    }

    fn end_line(&mut self) {
        if !self.edited.text.is_empty() && !self.edited.text.ends_with('\n') {
            self.edited.text += self.line_break;
        }
    }

    /// Writes the comments from `start` on, and then `passage` or else its comments, and then `rules`.
    fn passage(
        &mut self,
        source: &Source,
        start: usize,
        passage: &Passage,
        is_copied: bool,
        rules: &[(RuleId, Part)],
    ) {
        if passage.content != Content::End {
            let entering = self.printed(&[], passage.part);
            self.lines(&entering, "");
            self.edited.text.extend((!entering.is_empty()).then_some(self.line_break));
        }
        let (span, gap) = (passage.span(), source.for_clingo(start..passage.span().start));
        self.edited.text += &gap;
        self.edited.is_changed |= *gap != source.text()[start..span.start]
            || !rules.is_empty()
            || !(is_copied || passage.content == Content::Include);
        let origin = numbers(passage).next().map(|it| it as u32);
        let start_here = (self.edited.text.len(), origin);
        self.edited.origins.extend((passage.content != Content::End).then_some(start_here));

        let part = if let Content::Part(part) = passage.content { part } else { self.part };
        let mut lines = String::new();
        if is_copied {
            self.edited.text += &source.text()[span.clone()];
            self.part = part;
            lines.extend((!rules.is_empty()).then_some('\n'));
        } else {
            lines.extend(
                source
                    .comments(span.clone())
                    .flat_map(|it| [it.trim_end().to_owned(), "\n".into()]),
            );
        }
        let statements = self.printed(rules, part);
        // The last comment must not run on into what follows.
        let ends_in_comment = statements.is_empty() && !lines.is_empty();
        let before =
            source.text()[start..span.start].rsplit(['\n', '\r']).next().unwrap_or_default();
        let indent = if before.bytes().all(|it| it == b' ' || it == b'\t') { before } else { "" };
        self.lines(&(lines + &statements), indent);
        self.edited.text.extend(ends_in_comment.then_some(self.line_break));
    }

    /// `rules`, and a `#program` line wherever the part changes on the way to `last`.
    fn printed(&mut self, rules: &[(RuleId, Part)], last: Part) -> String {
        let (mut text, names) = (String::new(), &mut self.names);
        let printer = Printer::new(self.cx, &mut text, |expr| names.alias(expr));
        let mut printer = printer.for_clingo().within(std::mem::replace(&mut self.part, last));
        // A string takes all that is written to it.
        _ = rules.iter().try_for_each(|&(rule, part)| printer.line(part, rule));
        _ = printer.enter(last);
        drop(printer);
        text
    }

    /// Writes `lines` in the layout of the source, without the last line break.
    fn lines(&mut self, lines: &str, indent: &str) {
        // The lines of a script must keep their own indentation.
        let separator =
            [self.line_break, if lines.starts_with("#script") { "" } else { indent }].concat();
        self.edited.text += &lines.lines().collect::<Vec<_>>().join(&separator);
    }

    /// Adds the `rules` that came from no statement, the `#show` lines that are missing, and the explanations.
    fn finish(&mut self, program: &Program, rules: &[(RuleId, Part)], options: Options) {
        let cx = self.cx;
        let mut more = self.printed(rules, rules.last().map_or(self.part, |last| last.1));
        let stated: HashSet<Signature<'_>> = (program.declarations(cx))
            .filter_map(
                |it| if let Declaration::Show(atom) = it { cx.signature_of(atom) } else { None },
            )
            .collect();
        let (own, mut shown) = (program.shown(cx), None);
        if options.show {
            shown = own.clone().or_else(|| all_but_labels(cx, program));
        }
        more.extend((own.is_none() && shown == Some(Vec::new())).then_some("#show.\n"));
        for signature in shown.into_iter().flatten().filter(|it| !stated.contains(it)) {
            _ = writeln!(more, "#show {signature}.");
        }
        if options.explain {
            _ = explain(cx, program, &mut self.names, "% ", &mut more);
        }
        if !more.is_empty() {
            self.end_line();
            self.edited.origins.push((self.edited.text.len(), None));
            self.lines(&more, "");
            self.end_line();
            self.edited.is_changed = true;
        }
    }
}
