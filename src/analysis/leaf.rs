//! What one literal or aggregate binds and needs, by clingo's rules.

use super::Variables;
use super::terms::{has_anonymous, is_projectable, weakened};
use crate::{Context, Expr, ExprId, IrError, Relation, Term, TermId};

/// One way to give values to variables.
#[derive(Debug)]
pub(super) struct Way {
    /// It follows from the leaf, and is safe once `needs` are bound.
    pub(super) formula: ExprId,
    pub(super) needs: Variables,
    pub(super) gives: Variables,
}

#[derive(Debug, Default)]
pub(super) struct Leaf {
    pub(super) ways: Vec<Way>,
    /// What must be bound in the end. A `_` here never is. The elements of an aggregate are left out.
    pub(super) needs: Variables,
}

impl Leaf {
    pub(super) fn of(
        cx: &mut Context,
        item: ExprId,
        parameters: &[TermId],
    ) -> Result<Self, IrError> {
        let (mut leaf, (negations, core)) = (Self::default(), cx.peel(item));
        match (negations, cx.get(core)) {
            (0, Expr::Pattern(atom)) => {
                let (weakened, matched) = weakened(cx, atom, parameters)?;
                let formula = cx.expr(Expr::Pattern(weakened))?;
                leaf.ways.push(Way { formula, needs: Variables::new(), gives: matched.gives });
                leaf.needs.extend(cx.variables_in(matched.evaluates));
            }
            (_, Expr::Pattern(atom)) => {
                let is_needed =
                    |&it: &TermId| cx.get(it) != Term::Anonymous || !is_projectable(cx, atom);
                leaf.needs.extend(cx.variables_in([atom]).filter(is_needed));
            }
            (_, Expr::Comparison(mut left, links)) => {
                for (relation, right) in
                    holding_links(negations, links).collect::<smallvec::SmallVec<[_; 2]>>()
                {
                    match relation {
                        Some(Relation::Equal) => leaf.add_equation(cx, left, right, parameters)?,
                        _ => leaf.needs.extend(cx.variables_in([left, right])),
                    }
                    left = right;
                }
            }
            (0, Expr::Aggregate { left, function, elements, right }) => {
                let elements = elements.to_vec();
                for (relation, bound) in left.into_iter().chain(right) {
                    if relation != Relation::Equal {
                        leaf.needs.extend(cx.variables_in([bound]));
                        continue;
                    }
                    let (weakened, matched) = weakened(cx, bound, parameters)?;
                    leaf.needs.extend(cx.variables_in(matched.evaluates));
                    let left = Some((relation, weakened));
                    let formula = cx.expr(Expr::Aggregate {
                        left,
                        function,
                        elements: &elements,
                        right: None,
                    })?;
                    leaf.ways.push(Way { formula, needs: Variables::new(), gives: matched.gives });
                }
            }
            (_, Expr::Exists(..) | Expr::Forall(..)) => {}
            (_, view) => leaf.needs.extend(cx.variables_in(view.terms())),
        }
        Ok(leaf)
    }

    fn add_equation(
        &mut self,
        cx: &mut Context,
        left: TermId,
        right: TermId,
        parameters: &[TermId],
    ) -> Result<(), IrError> {
        for (target, source) in [(left, right), (right, left)] {
            let (weakened, matched) = weakened(cx, target, parameters)?;
            self.needs.extend(cx.variables_in(matched.evaluates));
            if has_anonymous(cx, source) {
                self.needs.extend(cx.variables_in([target]));
                continue;
            }
            self.needs.extend(cx.variables_in([source]));
            if !matched.gives.is_empty() {
                let [one, other] =
                    if target == left { [weakened, source] } else { [source, weakened] };
                let formula = cx.expr(Expr::Comparison(one, &[(Relation::Equal, other)]))?;
                self.ways.push(Way {
                    formula,
                    needs: cx.variables_in([source]).collect(),
                    gives: matched.gives,
                });
            }
        }
        Ok(())
    }
}

/// Whether `formula` is a comparison, under any number of `not`.
pub fn is_comparison(cx: &Context, formula: ExprId) -> bool {
    matches!(cx.get(cx.peel(formula).1), Expr::Comparison(..))
}

/// The links of a comparison under `negations`, each with the relation that is then known to hold.
pub(super) fn holding_links(
    negations: u8,
    links: &[(Relation, TermId)],
) -> impl Iterator<Item = (Option<Relation>, TermId)> {
    links.iter().map(move |&(relation, term)| match (negations, links.len()) {
        (1, 1) => (Some(relation.negated()), term),
        (1, _) => (None, term),
        _ => (Some(relation), term),
    })
}
