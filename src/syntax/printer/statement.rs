//! Rules, directives and programs as text.

use std::collections::BTreeSet;
use std::fmt::{self, Write};

use super::formula::{Formulas, Slot};
use crate::ir::{Context, Directive, Expr, ExprId, Program, Rule, RuleId, Signature, TermId};
use crate::syntax::dialect::LONGEST_COPIED_BODY;

/// Choice rules whose common body is larger are written as one, since copying it would be quadratic.
const LARGEST_REPEATED_BODY: u32 = 64;

/// Writes statements. `alias` may give any subexpression a name to print in its place.
pub(crate) struct Printer<'a, A> {
    out: Formulas<'a, A>,
    /// Whether a conditional literal in a list is written as clingo needs it, with no parentheses.
    is_for_clingo: bool,
    part: Option<TermId>,
    /// What the `#show` statements among the rules have named. `None` stands for `#show.`.
    shown: BTreeSet<Option<Signature<'a>>>,
}

impl<'a, A: FnMut(ExprId) -> Option<String>> Printer<'a, A> {
    pub(crate) fn new(cx: &'a Context, out: &'a mut dyn Write, alias: A) -> Self {
        Self {
            out: Formulas::new(cx, out, alias),
            is_for_clingo: false,
            part: None,
            shown: BTreeSet::new(),
        }
    }

    pub(crate) fn for_clingo(self) -> Self {
        Self { is_for_clingo: true, ..self }
    }

    /// For text that goes on in `part`.
    pub(crate) fn within(self, part: Option<TermId>) -> Self {
        Self { part, ..self }
    }

    pub(crate) fn formula(&mut self, expr: ExprId) -> fmt::Result {
        self.out.expr(expr, Slot::Whole)?;
        self.out.flush()
    }

    pub(crate) fn program(&mut self, program: &Program) -> fmt::Result {
        let (cx, mut written) = (self.out.cx, 0);
        for (position, part) in program.parts().enumerate() {
            if position < written {
                continue;
            }
            let rules = &program.rules()[position..];
            let choices =
                if program.is_ground() { choices_with_one_large_body(cx, rules) } else { 0 };
            match choices {
                0 | 1 => self.line(part, rules[0])?,
                _ => self.choice(&rules[..choices])?,
            }
            written = position + choices;
        }
        self.finish(program.shown(cx).as_deref())
    }

    /// Writes `rule` and a line break, after a `#program` line if the part changes.
    pub(crate) fn line(&mut self, part: Option<TermId>, rule: RuleId) -> fmt::Result {
        self.enter(part)?;
        self.statement(rule)?;
        self.out.text("\n")?;
        self.out.flush()
    }

    /// Returns to `base`, so that texts can be joined, and adds the `#show` lines that are still missing.
    pub(crate) fn finish(&mut self, shown: Option<&[Signature<'_>]>) -> fmt::Result {
        self.enter(None)?;
        if shown.is_some_and(<[_]>::is_empty) && self.shown.is_empty() {
            self.out.text("#show.\n")?;
        }
        for &signature in shown.unwrap_or_default() {
            if !self.shown.contains(&Some(signature)) {
                self.out.write(format_args!("#show {signature}.\n"))?;
            }
        }
        self.out.flush()
    }

    /// Writes a `#program` line if the part changes.
    pub(crate) fn enter(&mut self, part: Option<TermId>) -> fmt::Result {
        if std::mem::replace(&mut self.part, part) == part {
            return Ok(());
        }
        self.out.text("#program ")?;
        match part {
            Some(part) => self.out.term(part)?,
            None => self.out.text("base")?,
        }
        self.out.text(".\n")?;
        self.out.flush()
    }

    pub(crate) fn rule(&mut self, rule: RuleId) -> fmt::Result {
        self.statement(rule)?;
        self.out.flush()
    }

    fn statement(&mut self, rule: RuleId) -> fmt::Result {
        let rule = self.out.cx.get(rule);
        if let &[head] = rule.head()
            && let Expr::Directive(directive, terms) = self.out.cx.get(head)
        {
            return self.directive(directive, terms, rule.body());
        }
        self.list(rule.head(), true)?;
        match rule.head() {
            [] => self.end(":- ", true, rule.body()),
            _ => self.end(" :- ", false, rule.body()),
        }
    }

    fn choice(&mut self, rules: &[RuleId]) -> fmt::Result {
        let cx = self.out.cx;
        for (position, &rule) in rules.iter().enumerate() {
            self.out.text(if position == 0 { "{" } else { "; " })?;
            self.formula(cx.get(rule).head()[0])?;
        }
        self.end("} :- ", true, cx.get(rules[0]).body())?;
        self.out.text("\n")
    }

    /// Writes the body after its `neck`, which an empty body has only if `needs_neck`, and the period.
    #[inline]
    fn end(&mut self, neck: &str, needs_neck: bool, body: &[ExprId]) -> fmt::Result {
        if needs_neck || !body.is_empty() {
            self.out.text(neck)?;
        }
        self.list(body, false)?;
        self.out.text(".")
    }

    fn list(&mut self, exprs: &[ExprId], is_head: bool) -> fmt::Result {
        let mut follows_condition = false;
        for (position, &expr) in exprs.iter().enumerate() {
            match std::mem::take(&mut follows_condition) {
                _ if position == 0 => {}
                true => self.out.text("; ")?,
                false if is_head => self.out.text(" | ")?,
                false => self.out.text(", ")?,
            }
            if self.out.cx.is_literal(expr) {
                self.out.expr(expr, Slot::Item)?;
                continue;
            }
            let view = self.out.cx.get(expr);
            let is_bare_conditional = self.is_for_clingo && matches!(view, Expr::Conditional(..));
            // A lone item needs parentheses only if it would read back as a list.
            let slot = match (view, is_head) {
                _ if is_bare_conditional => Slot::Whole,
                (_, true) if exprs.len() > 1 => Slot::Operand,
                (Expr::Or(_), true) | (Expr::And(_), false) | (Expr::Conditional(..), _) => {
                    Slot::Item
                }
                _ if exprs.len() > 1 => Slot::Item,
                _ => Slot::Whole,
            };
            self.out.expr(expr, slot)?;
            follows_condition = is_bare_conditional;
        }
        Ok(())
    }

    fn directive(
        &mut self,
        directive: Directive,
        terms: &[TermId],
        body: &[ExprId],
    ) -> fmt::Result {
        let cx = self.out.cx;
        // What stands before the body, and in brackets after it.
        let (keyword, before, separators): (_, _, &[&str]) = match (directive, terms) {
            (Directive::Script | Directive::Declaration, _) => {
                return self.out.text(cx.get(terms[0]).as_string().unwrap_or_default());
            }
            (Directive::ShowSignature, _) => {
                let signature =
                    terms.first().and_then(|&name| cx.signature_of_terms(name, terms[1]));
                self.shown.insert(signature);
                return self
                    .out
                    .text(&signature.map_or("#show.".into(), |shown| format!("#show {shown}.")));
            }
            // Without parentheses, `p/1` would be a signature.
            (Directive::Show, &[term])
                if !cx.is_value(term)
                    && !cx.is_atom_shaped(term)
                    && cx.get(term).as_variable().is_none() =>
            {
                ("#show (", 1, &[])
            }
            (Directive::Show, _) => ("#show ", 1, &[]),
            (Directive::Project, _) => ("#project ", 1, &[]),
            (Directive::External, _) => ("#external ", 1, &[" ["]),
            (Directive::Heuristic, _) => ("#heuristic ", 1, &[" [", "@", ","]),
            (Directive::Edge, _) => ("#edge (", 2, &[]),
            (Directive::Minimize, _) => (":~ ", 0, &[" [", "@"]),
        };
        let (before, after) = terms.split_at(before);
        self.out.text(keyword)?;
        self.terms(before, &[""])?;
        self.out.text(if keyword.ends_with('(') { ")" } else { "" })?;
        self.end(if before.is_empty() { "" } else { " : " }, false, body)?;
        self.terms(after, separators)?;
        self.out.text(if after.is_empty() { "" } else { "]" })
    }

    /// Writes each term after its separator, which is `,` once they run out.
    fn terms(&mut self, terms: &[TermId], separators: &[&str]) -> fmt::Result {
        let mut separated = separators.iter().chain([","].iter().cycle()).zip(terms);
        separated.try_for_each(|(separator, &term)| {
            self.out.text(separator).and_then(|()| self.out.term(term))
        })
    }
}

/// How many of the first `rules` are `p | not p :- body.` with one and the same large body.
fn choices_with_one_large_body(cx: &Context, rules: &[RuleId]) -> usize {
    let body = cx.get(rules[0]).body();
    let is_choice = |rule: Rule<'_>| matches!(*rule.head(), [p, not_p] if p.as_atom().is_some() && not_p == cx.negate(p));
    // The reader would wrap a long list in a conjunction.
    let is_large = body.len() <= LONGEST_COPIED_BODY
        && body.iter().fold(0_u32, |size, &expr| size.saturating_add(cx.tree_size(expr)))
            > LARGEST_REPEATED_BODY;
    rules
        .iter()
        .map(|&rule| cx.get(rule))
        .take_while(|&rule| is_large && is_choice(rule) && rule.body() == body)
        .count()
}

/// The number of nodes that [`Printer::program`] writes.
pub(crate) fn printed_size(cx: &Context, program: &Program) -> usize {
    let (mut rules, mut size) = (program.rules(), 0_usize);
    while let Some(&first) = rules.first() {
        let together =
            if program.is_ground() { choices_with_one_large_body(cx, rules).max(1) } else { 1 };
        size = size.saturating_add(cx.rule_tree_size(cx.get(first))).saturating_add(together - 1);
        rules = &rules[together..];
    }
    size
}
