use smallvec::smallvec;

use super::Items;
use super::formulas::{Denial, Names, opened, outer_variables, projected};
use super::nested::{Draft, chain_pass, rewrite_nested};
use super::values::Values;
use crate::analysis::conjuncts;
use crate::small_map::SmallSet;
use crate::{Context, Expr, ExprId, Guarantees, IrError, PassError, Program, TermId};

/// `lower`: spells the quantifiers that are left as clingo does.
///
/// | φ | becomes |
/// |---|---|
/// | ∃Y p(X,Y) | `p(X,_)` |
/// | ¬∃Y p(X,Y) | `not p(X,_)` |
/// | ∀Y (A → B), over literals | `B : A` |
/// | ¬∃Y A, over literals | `#false : A` |
///
/// ```
/// # use denest::{Context, Pass, passes::Lower, syntax::{Source, read}};
/// # let mut cx = Context::new();
/// let before = "h(X) :- n(X), forall Y (e(X,Y) and not exists Z (e(Y,Z)) -> a(Y)).";
/// # let before = read(&mut cx, [Source::new("", before)], None)?.program;
/// let after = Lower.run(&mut cx, &before)?;
/// # let after = cx.display(&after).to_string();
/// assert_eq!(after, "h(X) :- n(X), (a(Y) : e(X,Y), not e(Y,_)).\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Lower;

chain_pass!(Lower, "lower", Guarantees::PSM | Guarantees::STRONGLY_EQUIVALENT);

impl Lower {
    fn translate(self, cx: &mut Context, program: &Program) -> Result<Program, PassError> {
        let values = Values::of(cx, program);
        rewrite_nested(cx, program, |cx, rule, _, output| {
            output.insert(lowered(cx, Draft::of(rule), &values)?.build(cx));
            Ok(())
        })
    }
}

pub(crate) fn lowered(
    cx: &mut Context,
    mut draft: Draft,
    values: &Values,
) -> Result<Draft, IrError> {
    let global = outer_variables(cx, &draft.items().collect::<Items>())?;
    let mut speller = Speller { values, global, names: Names::beside(draft.items()) };
    draft.body = conjuncts(cx, &draft.body)
        .map(|item| speller.conjunct(cx, item))
        .collect::<Result<_, _>>()?;
    for item in &mut draft.head {
        *item = speller.conditions(cx, *item)?;
    }
    Ok(draft)
}

struct Speller<'a> {
    values: &'a Values,
    global: SmallSet<TermId>,
    names: Names,
}

impl Speller<'_> {
    /// `formula` as one literal, or else as it is.
    fn literal(&self, cx: &mut Context, formula: ExprId) -> Result<ExprId, IrError> {
        if let Expr::Exists(variables, inner) = cx.get(formula) {
            let variables = variables.to_vec();
            return Ok(projected(cx, &variables, inner)?.unwrap_or(formula));
        }
        let Some(Denial { negations, variables, denied }) = Denial::of(cx, formula) else {
            return Ok(formula);
        };
        let is_literal = cx.is_literal(denied) && (variables.is_empty() || cx.is_ground(denied));
        let literal = if is_literal { Some(denied) } else { projected(cx, &variables, denied)? };
        Ok(literal
            .filter(|&it| self.values.is_total(cx, it))
            .map_or(formula, |it| cx.negate_times(negations, it)))
    }

    fn conditions(&self, cx: &mut Context, item: ExprId) -> Result<ExprId, IrError> {
        super::inward::map_conditions(cx, item, |cx, conjunct| self.literal(cx, conjunct))
    }

    fn conjunct(&mut self, cx: &mut Context, item: ExprId) -> Result<ExprId, IrError> {
        let literal = self.literal(cx, item)?;
        let (negations, core) = cx.peel(item);
        match (negations, cx.get(core)) {
            _ if cx.is_literal(literal) => return Ok(literal),
            (_, Expr::Aggregate { .. } | Expr::TheoryAtom { .. }) => {
                return self.conditions(cx, core).map(|flat| cx.negate_times(negations, flat));
            }
            (0, Expr::Forall(..) | Expr::Implies(..)) | (1, Expr::Exists(..)) => {}
            _ => return Ok(item),
        }
        // Without its quantifier, a variable is local only if no global one has its name.
        let mut taken =
            cx.get(core).terms().filter(|&variable| self.global.contains(variable)).collect();
        let inner = opened(cx, core, &mut taken, |cx, stem, _| self.names.like(cx, stem))?;
        let (premise, conclusion) = match (negations, cx.get(inner)) {
            (0, Expr::Implies(premise, conclusion)) => (premise, conclusion),
            (0, _) => return Ok(item),
            _ => (inner, cx.bottom()),
        };
        let mut literals: Items = smallvec![conclusion];
        literals.extend(conjuncts(cx, &[premise]));
        for formula in &mut literals {
            *formula = self.literal(cx, *formula)?;
        }
        match literals.iter().all(|&formula| cx.is_literal(formula)) {
            true => cx.expr(Expr::Conditional(literals[0], &literals[1..])),
            false => Ok(item),
        }
    }
}
