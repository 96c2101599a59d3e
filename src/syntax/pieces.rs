//! From the statements of texts to one program.
//!
//! Only the last statement settles whether a program is ground, so the program is put together at the
//! end. A ground one has its choice rules spelled out, and any other keeps them.

use std::ops::Range;

use super::advice::explain;
use super::cursor::Cursor;
use super::dialect::LONGEST_COPIED_BODY;
use super::grammar::{Parser, Statement, statement};
use super::lexer::Kind;
use super::passages::{Content, Passage};
use super::problem::{Problem, refusal};
use super::recovery::skip_statement;
use super::skimmer::Skimmer;
use super::{Diagnostic, Dialect, ambiguity};
use crate::ir::{
    AggregateFunction, Context, Expr, ExprId, IrError, Limit, Program, RuleId, Section, TermId,
};

const MOST_ERRORS: usize = 10;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Language {
    Ground,
    Whole,
    /// As `Whole`, and even a program without variables is kept as a grounder reads it.
    ForGrounder,
}

/// How far a source has been read.
#[derive(Clone, Copy, Default)]
pub(super) struct Bookmark {
    pub(super) source: usize,
    pub(super) position: usize,
    pub(super) part: Option<TermId>,
}

impl Bookmark {
    fn passage(self, span: Range<usize>, content: Content) -> Passage {
        let span = span.start as u32..span.end as u32;
        Passage { source: self.source as u32, span, part: self.part, content }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Role {
    Rule,
    Choice,
    Show,
}

/// A rule, and the statement that it is from.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub(super) rule: RuleId,
    pub(super) source: u32,
    pub(super) position: u32,
    part: Option<TermId>,
    role: Role,
}

pub(super) struct Include {
    pub(super) path: String,
    pub(super) span: Range<usize>,
}

pub(super) struct Assembled {
    pub(super) program: Program,
    pub(super) warnings: Vec<Diagnostic>,
    pub(super) pieces: Vec<Piece>,
    pub(super) passages: Vec<Passage>,
}

pub(super) struct Pieces {
    language: Language,
    /// Whether each statement gets a passage. Skimmed facts always do.
    pub(super) keeps_layout: bool,
    pub(super) skimmer: Option<Skimmer>,
    passages: Vec<Passage>,
    pieces: Vec<Piece>,
    is_ground: bool,
    warnings: Vec<Diagnostic>,
    errors: Vec<Diagnostic>,
    is_truncated: bool,
}

impl Pieces {
    pub(super) fn new(language: Language) -> Self {
        Self {
            language,
            keeps_layout: false,
            skimmer: None,
            passages: Vec::new(),
            pieces: Vec::new(),
            is_ground: language != Language::ForGrounder,
            warnings: Vec::new(),
            errors: Vec::new(),
            is_truncated: false,
        }
    }

    pub(super) fn fail(&mut self, error: Diagnostic) {
        self.errors.push(error);
    }

    /// Reads on from `mark` up to the next `#include` of a file, or to the end.
    pub(super) fn read_to_include(
        &mut self,
        cx: &mut Context,
        mark: &mut Bookmark,
        text: &str,
        dialect: Dialect,
    ) -> Option<Include> {
        if mark.position == 0 && !self.is_truncated {
            if let Err(error) = cx.limits().check(Limit::InputSize, text.len()) {
                self.fail(refusal(&error, 0..0).in_source(mark.source));
                self.is_truncated = true;
                return None;
            }
            cx.reserve_for_text(text.len());
            let warning = (dialect == Dialect::Clingo)
                .then(|| comment_before_carriage_return(text))
                .flatten();
            self.warnings.extend(
                warning.map(|position| ambiguity::carriage_return(position).in_source(mark.source)),
            );
        }
        let mut parser = Parser::new(cx, Cursor::new(text, mark.position, dialect));
        let mut include = None;
        while parser.cursor.kind() != Kind::End && include.is_none() {
            self.is_truncated |= !self.errors.is_empty()
                && (self.errors.len() >= MOST_ERRORS || parser.cx.check_limits().is_err());
            if self.is_truncated {
                break;
            }
            let (position, before, first) =
                (parser.cursor.start(), *mark, self.pieces.len() as u32);
            let skimmer = self.skimmer.as_mut().filter(|_| mark.part.is_none());
            if let Some(end) = skimmer.and_then(|it| it.skim(text, position)) {
                self.passages.push(before.passage(position..end, Content::Facts));
                parser.cursor.skip_to(end);
                continue;
            }
            let mut content = None;
            let piece = |role, rule| Piece {
                rule,
                source: before.source as u32,
                position: position as u32,
                part: before.part,
                role,
            };
            match next_statement(&mut parser, self.language) {
                Ok(Statement::Rule(rule)) => self.add(piece(Role::Rule, rule)),
                Ok(Statement::Rules(rules)) => {
                    rules.into_iter().for_each(|rule| self.add(piece(Role::Rule, rule)))
                }
                Ok(Statement::Choice(rule)) => self.add(piece(Role::Choice, rule)),
                Ok(Statement::Show(rule)) => self.add(piece(Role::Show, rule)),
                Ok(Statement::Part(part)) => {
                    (mark.part, content) = (part, Some(Content::Part(part)))
                }
                Ok(Statement::Include(path)) => {
                    include = Some(Include { path, span: position..parser.cursor.previous_end() });
                    content = Some(Content::Include);
                }
                Err(error) => self.fail(error.in_source(mark.source)),
            }
            if self.keeps_layout {
                let content = content.unwrap_or(Content::Rules(first..self.pieces.len() as u32));
                self.passages.push(before.passage(position..parser.cursor.previous_end(), content));
            }
        }
        if self.keeps_layout && include.is_none() {
            self.passages.push(mark.passage(text.len()..text.len(), Content::End));
        }
        mark.position = parser.cursor.previous_end();
        self.warnings
            .extend(parser.warnings.into_iter().map(|warning| warning.in_source(mark.source)));
        include
    }

    #[inline]
    fn add(&mut self, piece: Piece) {
        self.is_ground &=
            piece.part.is_none() && (piece.role == Role::Show || piece.rule.is_ground());
        self.pieces.push(piece);
    }

    /// The program; or the errors, and whether reading stopped early.
    pub(super) fn assemble(
        mut self,
        cx: &mut Context,
    ) -> Result<Assembled, (Vec<Diagnostic>, bool)> {
        if !self.errors.is_empty() {
            return Err((self.errors, self.is_truncated));
        }
        let (mut program, mut choices) = (Program::new(cx), Vec::new());
        program.is_for_grounder = self.language == Language::ForGrounder;
        for (number, piece) in self.pieces.iter_mut().enumerate() {
            if !self.is_ground {
                program.enter_section(Section { part: piece.part, origin: Some(number as u32) });
            }
            let added = match piece.role {
                Role::Rule => Ok(true),
                Role::Show => {
                    program.show_stated(cx, cx.get(piece.rule).head()[0]);
                    Ok(!self.is_ground)
                }
                Role::Choice if self.is_ground => {
                    let spelled = spell_out_choice(cx, piece.rule, &mut program, |rule| {
                        choices.push(Piece { rule, ..*piece });
                    });
                    spelled.map(|()| false)
                }
                Role::Choice => choice(cx, piece.rule).map(|rule| piece.rule = rule).map(|()| true),
            };
            let position = piece.position as usize;
            if added.map_err(|error| {
                (vec![refusal(&error, position..position).in_source(piece.source as usize)], true)
            })? {
                program.insert(piece.rule);
            }
        }
        program.enter_section(Section::default());
        if self.is_ground {
            self.pieces.retain(|piece| piece.role == Role::Rule);
            self.pieces.append(&mut choices);
        }
        if let Some(skimmer) = &self.skimmer {
            let counted = program.set_fact_counts(cx, skimmer.counts());
            counted.map_err(|error| (vec![refusal(&error, 0..0)], true))?;
        }
        Ok(Assembled {
            program,
            warnings: self.warnings,
            pieces: self.pieces,
            passages: self.passages,
        })
    }
}

/// Tries the ground grammar first: it needs no looking ahead, and most statements are facts.
#[inline]
fn next_statement(parser: &mut Parser<'_>, language: Language) -> Result<Statement, Diagnostic> {
    let (start, warnings) = (parser.cursor.start(), parser.warnings.len());
    parser.is_ground = true;
    let mut result = statement(parser);
    if result.is_err() && language != Language::Ground {
        parser.cursor = Cursor::new(parser.cursor.text(), start, parser.cursor.dialect());
        parser.warnings.truncate(warnings);
        parser.is_ground = false;
        result = statement(parser);
    }
    result.map_err(|problem| {
        let error = explained(*problem, parser, start);
        skip_statement(&mut parser.cursor, start);
        error
    })
}

/// The message for `problem`, which `parser` met in the statement at `start`.
pub(super) fn explained(problem: Problem, parser: &Parser<'_>, start: usize) -> Diagnostic {
    explain(problem, &parser.cursor, parser.place(start), reprint)
}

/// `rule` as `dialect` reads it, in a spelling that all dialects share.
fn reprint(rule: &str, dialect: Dialect) -> Option<String> {
    let (mut cx, mut pieces) = (Context::new(), Pieces::new(Language::Whole));
    pieces.read_to_include(&mut cx, &mut Bookmark::default(), rule, dialect);
    let program = pieces.assemble(&mut cx).ok()?.program;
    Some(cx.display(&program).to_string().trim_end().replace('\n', " "))
}

/// The first lone carriage return that ends a line with a comment on it, and has more text after it.
fn comment_before_carriage_return(text: &str) -> Option<usize> {
    let mut lone = text
        .match_indices('\r')
        .map(|found| found.0)
        .filter(|&at| !text[at + 1..].starts_with('\n') && at + 1 < text.len());
    lone.find(|&at| text[..at].rsplit(['\n', '\r']).next().is_some_and(|line| line.contains('%')))
}

fn sides(cx: &Context, rule: RuleId) -> (Vec<ExprId>, Vec<ExprId>) {
    (cx.get(rule).head().to_vec(), cx.get(rule).body().to_vec())
}

/// `{a; b} :- B.` is `a | not a :- B. b | not b :- B.`
fn spell_out_choice(
    cx: &mut Context,
    rule: RuleId,
    program: &mut Program,
    mut note: impl FnMut(RuleId),
) -> Result<(), IrError> {
    let (atoms, mut body) = sides(cx, rule);
    if atoms.len() > 1 && body.len() > LONGEST_COPIED_BODY {
        body = vec![cx.and_of(&body)];
    }
    atoms.into_iter().try_for_each(|atom| {
        let rule = cx.rule(&[atom, cx.negate(atom)], &body);
        program.insert(rule);
        note(rule);
        cx.check_limits()
    })
}

/// The choice over the atoms in the head of `rule`.
fn choice(cx: &mut Context, rule: RuleId) -> Result<RuleId, IrError> {
    let (mut elements, body) = sides(cx, rule);
    for element in &mut elements {
        *element =
            cx.expr(Expr::Element { tuple: &[], literal: Some(*element), condition: &[] })?;
    }
    let head = cx.expr(Expr::Aggregate {
        left: None,
        function: AggregateFunction::Braces,
        elements: &elements,
        right: None,
    })?;
    Ok(cx.rule(&[head], &body))
}
