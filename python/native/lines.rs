//! The lines of a translation, by how they must reach clingo.
//!
//! Text is quick. A syntax tree is slow to build in Python, but can hide a label's name and carry the user's place.

use std::collections::{HashMap, HashSet};

use denest::syntax::Sources;
use denest::{Context, Directive, Expr, ExprId, Label, Operator, Program, Rule, Term};

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Kind {
    /// A statement of which clingo can have nothing to say, such as a fact.
    Quiet,
    Plain,
    Labelled,
    /// `#program`, which every share of the lines needs.
    Part,
}

pub(crate) struct Line {
    kind: Kind,
    /// How often the user wrote this declaration.
    times: usize,
}

/// The lines that [`denest::emit::gringo`] writes for the statements of `program`.
pub(crate) fn of(cx: &Context, program: &Program, sources: &Sources) -> Vec<Line> {
    let rules = || program.iter().map(|rule| cx.get(rule));
    let is_bare_fact = |rule: &Rule<'_>| rule.is_ground() && rule.body().is_empty();
    let needs_heads = rules().any(|rule| rule.is_ground() && !is_bare_fact(&rule));
    let heads = rules().filter(|_| needs_heads).flat_map(Rule::head).copied().collect();
    let mut times = HashMap::new();
    for rule in sources.statements().filter(|&rule| !cx.get(rule).is_ground()) {
        *times.entry(rule).or_insert(0) += 1;
    }
    let (mut lines, mut current) = (Vec::new(), None);
    for (rule, part) in rules().zip(program.parts()) {
        if std::mem::replace(&mut current, part) != part {
            lines.push(Line { kind: Kind::Part, times: 1 });
        }
        let verbatim = rule.head().first().and_then(|&head| match cx.get(head) {
            Expr::Directive(kind @ (Directive::Script | Directive::Declaration), &[text]) => {
                Some((kind, cx.get(text).as_string()?))
            }
            _ => None,
        });
        let (kind, count, times) = match verbatim {
            Some((Directive::Script, text)) => (Kind::Plain, 1 + text.matches('\n').count(), 1),
            // clingo's syntax tree has no place for `#include`.
            Some((_, text)) if text.starts_with("#include") => (Kind::Quiet, 1, 1),
            Some(_) if !has_label(cx, rule) => {
                (Kind::Plain, 1, times.get(&rule.id()).copied().unwrap_or(1))
            }
            _ if has_label(cx, rule) => (Kind::Labelled, 1, 1),
            _ if is_quiet(cx, rule, &heads) => (Kind::Quiet, 1, 1),
            _ => (Kind::Plain, 1, 1),
        };
        lines.extend((0..count).map(|_| Line { kind, times }));
    }
    lines
}

/// The lines of `text` whose kind is `wanted`, each at its own number. It is empty if there are none.
pub(crate) fn select(
    text: &str,
    lines: &[Line],
    wanted: impl Fn(Kind) -> bool,
    repeats: bool,
) -> String {
    let is_taken = |line: &Line| line.kind < Kind::Part && wanted(line.kind);
    let count = lines.iter().rposition(is_taken).map_or(0, |last| last + 1);
    let mut selected = String::new();
    for (text, line) in text.split('\n').zip(&lines[..count]) {
        if is_taken(line) || line.kind == Kind::Part {
            (0..if repeats { line.times } else { 1 }).for_each(|_| selected += text);
        }
        selected.push('\n');
    }
    selected
}

fn has_label(cx: &Context, rule: Rule<'_>) -> bool {
    let is_label = |expr: ExprId| {
        let declared = cx.declaration(expr).and_then(|declaration| match declaration {
            denest::Declaration::Defined(atom)
            | denest::Declaration::Project(atom)
            | denest::Declaration::Show(atom) => cx.signature_of(atom),
            _ => None,
        });
        cx.atoms_of(expr).any(|atom| cx.is_label(atom.predicate))
            || declared.is_some_and(|signature| Label::is_name(signature.predicate()))
    };
    match rule.exprs().all(|item| cx.is_literal(item)) {
        true => rule.exprs().any(is_label),
        false => cx.subexpressions(rule.exprs()).into_iter().any(is_label),
    }
}

/// Whether every term has a value, and every atom that is read stands in some head.
fn is_quiet(cx: &Context, rule: Rule<'_>, heads: &HashSet<ExprId>) -> bool {
    let is_number = |&term: &denest::TermId| cx.get(term).as_number().is_some();
    let has_values = |term| match cx.get(term) {
        Term::Operation(operator, ends) => {
            operator == Operator::Interval && ends.iter().all(is_number)
        }
        Term::Variable(_) | Term::Anonymous | Term::Call(..) => false,
        _ => true,
    };
    let is_derived = |&item: &ExprId| match cx.get(item) {
        Expr::Atom(_) => true,
        Expr::Pattern(atom) => cx.subterms(atom).all(has_values),
        _ => false,
    };
    let is_known = |&item: &ExprId| cx.is_ground(item) && heads.contains(&cx.peel(item).1);
    rule.head().iter().all(is_derived) && rule.body().iter().all(is_known)
}
