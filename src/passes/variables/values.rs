//! Which terms have exactly one value. `6/Y` may have none and `1..3` has several, so neither `p(6/Y)` nor
//! `p(1..3)` has its `not` for a complement.

use super::Items;
use super::formulas::Names;
use crate::analysis::is_projectable;
use crate::small_map::SmallSet;
use crate::{Context, Expr, ExprId, Features, IrError, Program, Relation, Term, TermId};

/// Knows the names that a `#const` computes.
#[derive(Clone, Default)]
pub(crate) struct Values {
    computed: SmallSet<TermId>,
}

impl Values {
    pub(crate) fn of(cx: &Context, program: &Program) -> Self {
        Self { computed: program.computed_constants(cx).into_iter().collect() }
    }

    /// Whether the terms of `leaf` itself all have one value, and any `_` may stand under `not`.
    pub(crate) fn is_total(&self, cx: &Context, leaf: ExprId) -> bool {
        let view = cx.get(cx.peel(leaf).1);
        let has = |feature| view.terms().any(|term| cx.term_features(term).has_any(feature));
        !has(Features::EVALUATION)
            && (!has(Features::ANONYMOUS)
                || matches!(view, Expr::Pattern(atom) if is_projectable(cx, atom)))
            && !self.has_computed(cx, leaf)
    }

    /// Whether no term of `leaf` itself has several values.
    pub(crate) fn is_single(&self, cx: &Context, leaf: ExprId) -> bool {
        let view = cx.get(cx.peel(leaf).1);
        let several = Features::SEVERAL_VALUES | Features::ANONYMOUS | Features::CALL;
        !view.terms().any(|term| cx.term_features(term).has_any(several))
            && !self.has_computed(cx, leaf)
    }

    fn has_computed(&self, cx: &Context, leaf: ExprId) -> bool {
        let arguments = cx.atoms_of(leaf).flat_map(|atom| atom.arguments).copied();
        let is_computed = |term| cx.subterms(term).any(|it| self.computed.contains(it));
        !self.computed.entries().is_empty()
            && cx.get(cx.peel(leaf).1).terms().chain(arguments).any(is_computed)
    }

    /// Whether all leaves of `formula` are sure to be [total](Self::is_total).
    pub(crate) fn are_total(&self, cx: &Context, formula: ExprId) -> bool {
        self.computed.entries().is_empty()
            && !cx.features(formula).has_any(Features::EVALUATION | Features::ANONYMOUS)
    }

    /// `literal` with a variable for each largest term that is evaluated, once for each atom of a pool.
    pub(crate) fn named(
        &self,
        cx: &mut Context,
        literal: ExprId,
        names: &mut Names,
    ) -> Result<Vec<Named>, IrError> {
        let (negations, core) = cx.peel(literal);
        let atoms = cx.term_of_atom(core)?.map(|atom| cx.alternatives(&atom).to_vec());
        let lists = match &atoms {
            Some(atoms) => atoms.iter().map(|&atom| cx.get(atom).arguments().to_vec()).collect(),
            None => vec![cx.get(core).terms().collect()],
        };
        let mut all = Vec::new();
        for (position, mut terms) in lists.into_iter().enumerate() {
            let (mut variables, mut equations) = (Vec::new(), Items::new());
            for term in &mut terms {
                *term = cx.replace_subterms(*term, |cx, term| {
                    let is_evaluated = matches!(
                        cx.get(term),
                        Term::Operation(..) | Term::Pool(_) | Term::Call(..)
                    );
                    if !is_evaluated && !self.computed.contains(term) {
                        return Ok(None);
                    }
                    let variable = names.variable(cx)?;
                    variables.push(variable);
                    equations
                        .push(cx.expr(Expr::Comparison(variable, &[(Relation::Equal, term)]))?);
                    Ok(Some(variable))
                })?;
            }
            let leaf = match &atoms {
                Some(atoms) => cx
                    .with_arguments(atoms[position], &terms)
                    .and_then(|it| cx.expr(Expr::Pattern(it)))?,
                None => cx.with_terms(core, &terms)?,
            };
            all.push(Named { variables, equations, literal: cx.negate_times(negations, leaf) });
        }
        Ok(all)
    }
}

/// A leaf over new variables, each of which names the values of one term.
pub(crate) struct Named {
    pub(crate) variables: Vec<TermId>,
    /// `V = t`, for each of them.
    pub(crate) equations: Items,
    pub(crate) literal: ExprId,
}
