//! Writing out the helper rules that gringo makes for `_`.
//!
//! For `p(X,_)`, gringo derives a predicate without the second argument. It grounds that rule again with every stage, which
//! would charge it to all rules. Written out, it is grounded once, and charged to the first rule that needs it.

use hashbrown::HashMap;

use crate::ir::{Context, Expr, ExprId, Features, IrError, Memo, RuleId, Term, TermId};

#[derive(Default)]
pub(super) struct Projections {
    /// For each atom with numbered variables and `_`, the number in the name of its helper.
    numbers: HashMap<TermId, usize>,
}

impl Projections {
    /// `rule` over helpers. The rules of those that are new go to `definitions`.
    pub(super) fn written_out(
        &mut self,
        cx: &mut Context,
        rule: RuleId,
        definitions: &mut Vec<RuleId>,
    ) -> Result<RuleId, IrError> {
        let (mut items, head_len): (Vec<_>, _) =
            (cx.get(rule).exprs().collect(), cx.get(rule).head().len());
        for item in &mut items {
            if !cx.features(*item).has_any(Features::ANONYMOUS) {
                continue;
            }
            *item = Memo::new().fold(
                cx,
                *item,
                |cx, expr, operands: &[Result<ExprId, IrError>]| {
                    let mut operands = operands.iter().cloned().collect::<Result<Vec<_>, _>>()?;
                    match cx.get(expr) {
                        Expr::Pattern(atom) => {
                            return Ok(self.helper(cx, atom, definitions)?.unwrap_or(expr));
                        }
                        // `{ p(_) }` counts atoms of `p`.
                        Expr::Element { literal: Some(literal), .. } => operands[0] = literal,
                        _ => {}
                    }
                    Ok(cx.with_operands(expr, &operands))
                },
            )??;
        }
        Ok(cx.rule(&items[..head_len], &items[head_len..]))
    }

    fn helper(
        &mut self,
        cx: &mut Context,
        atom: TermId,
        definitions: &mut Vec<RuleId>,
    ) -> Result<Option<ExprId>, IrError> {
        let has_anonymous =
            |cx: &Context, term| cx.term_features(term).has_any(Features::ANONYMOUS);
        let is_matched = |term: TermId| {
            !has_anonymous(cx, term)
                || matches!(cx.get(term), Term::Anonymous | Term::Function(..) | Term::Tuple(_))
        };
        if !has_anonymous(cx, atom) || !cx.subterms(atom).all(is_matched) {
            return Ok(None);
        }
        let (mut arguments, mut variables) = (Vec::new(), Vec::new());
        let shape = cx.replace_subterms(atom, |cx, term| {
            if has_anonymous(cx, term) {
                return Ok(None);
            }
            arguments.push(term);
            variables.push(cx.term(Term::Variable(&format!("V{}", variables.len())))?);
            Ok(variables.last().copied())
        })?;
        let next = self.numbers.len();
        let number = *self.numbers.entry(shape).or_insert(next);
        let name = format!("__denest_projection_{number}");
        if number == next {
            let mut names = (0..).map(|number| format!("W{number}"));
            let named = cx.map_term(shape, |cx, term| match cx.get(term) {
                Term::Anonymous => cx.term(Term::Variable(&names.next().unwrap_or_default())),
                _ => Ok(term),
            })?;
            let (head, body) = (cx.predicate(&name, &variables)?, cx.expr(Expr::Pattern(named))?);
            definitions.push(cx.rule(&[head], &[body]));
        }
        cx.predicate(&name, &arguments).map(Some)
    }
}
