//! Small steps on formulas that several passes take.

use super::{Items, Variables};
use crate::analysis::{Fresh, conjuncts, disjuncts, global_variables, is_projectable};
use crate::small_map::{SmallMap, SmallSet};
use crate::{
    AggregateFunction, Context, Directive, Expr, ExprId, Features, IrError, Relation, Term, TermId,
};

pub(crate) fn free(cx: &mut Context, formula: ExprId) -> Result<Variables, IrError> {
    cx.free_variables(formula).map(Variables::from_slice)
}

/// The variables with these names, for a rule that has no others.
pub(crate) fn variables<const N: usize>(
    cx: &mut Context,
    names: [&str; N],
) -> Result<[TermId; N], IrError> {
    let mut all = [cx.term(Term::Anonymous)?; N];
    for (variable, name) in all.iter_mut().zip(names) {
        *variable = cx.term(Term::Variable(name))?;
    }
    Ok(all)
}

/// The free variables of `formulas`, local ones too.
pub(crate) fn free_in_all(
    cx: &mut Context,
    formulas: impl IntoIterator<Item = ExprId>,
) -> Result<SmallSet<TermId>, IrError> {
    let mut all = SmallSet::default();
    for formula in formulas {
        all.extend(cx.free_variables(formula)?.iter().copied());
    }
    Ok(all)
}

/// The variables of `formulas` that are neither quantified nor local.
pub(crate) fn outer_variables(
    cx: &mut Context,
    formulas: &[ExprId],
) -> Result<SmallSet<TermId>, IrError> {
    if formulas.iter().any(|&formula| cx.features(formula).has_any(Features::CONDITION)) {
        Ok(global_variables(cx, formulas)?.into_iter().collect())
    } else {
        free_in_all(cx, formulas.iter().copied())
    }
}

/// Whether `items` call a function or have a theory atom, which must meet just the values that they meet now.
pub(crate) fn has_effects(cx: &Context, items: &[ExprId]) -> bool {
    items.iter().any(|&item| cx.features(item).has_any(Features::CALL | Features::THEORY_ATOM))
}

/// Whether only the truth of the body counts, since the rule is a constraint or a directive.
pub(crate) fn derives_no_atom(cx: &Context, head: &[ExprId]) -> bool {
    head.iter().all(|&disjunct| matches!(cx.get(disjunct), Expr::Directive(..)))
}

pub(crate) fn is_external(cx: &Context, head: &[ExprId]) -> bool {
    head.iter().any(|&it| matches!(cx.get(it), Expr::Directive(Directive::External, _)))
}

/// Whether `head` is that of a weak constraint whose weight or priority may turn out to be no integer.
pub(crate) fn has_variable_weight(cx: &Context, head: &[ExprId]) -> bool {
    let is_open =
        |terms: &[TermId]| cx.variables_in(terms.iter().take(2).copied()).next().is_some();
    head.iter().any(
        |&it| matches!(cx.get(it), Expr::Directive(Directive::Minimize, terms) if is_open(terms)),
    )
}

/// `¬∃Y φ`, `∀Y (φ → ⊥)` or `φ → ⊥`; or with two negations, `¬¬∃Y φ`. Unlike `¬φ`, each is exact where terms
/// have no value.
pub(crate) struct Denial {
    pub(crate) negations: u8,
    pub(crate) variables: Variables,
    pub(crate) denied: ExprId,
}

impl Denial {
    pub(crate) fn of(cx: &Context, formula: ExprId) -> Option<Self> {
        let (negations, core) = cx.peel(formula);
        let (variables, inner) = match (negations, cx.get(core)) {
            (1 | 2, Expr::Exists(variables, denied)) => {
                return Some(Self { negations, variables: variables.into(), denied });
            }
            (0, Expr::Forall(variables, inner)) => (variables, inner),
            _ => (&[][..], formula),
        };
        match cx.get(inner) {
            Expr::Implies(denied, conclusion) if conclusion == cx.bottom() => {
                Some(Self { negations: 1, variables: variables.into(), denied })
            }
            _ => None,
        }
    }

    /// `∃Y φ`.
    pub(crate) fn witness(&self, cx: &mut Context) -> Result<ExprId, IrError> {
        cx.expr(Expr::Exists(&self.variables, self.denied))
    }
}

/// `formula` with each of `pairs` renamed, wherever it stands.
pub(crate) fn renamed(
    cx: &mut Context,
    formula: ExprId,
    pairs: &SmallMap<TermId, TermId>,
) -> Result<ExprId, IrError> {
    if pairs.entries().is_empty() {
        return Ok(formula);
    }
    cx.map_terms(formula, |_, term| Ok(pairs.get(term).copied().unwrap_or(term)))
}

/// The operand of a quantifier, whose variables join those that are `taken`. One that is among them gets a new name.
///
/// `new_name` learns whether it is asked for the first time.
pub(crate) fn opened(
    cx: &mut Context,
    quantified: ExprId,
    taken: &mut SmallSet<TermId>,
    mut new_name: impl FnMut(&mut Context, TermId, bool) -> Result<TermId, IrError>,
) -> Result<ExprId, IrError> {
    let (Expr::Exists(variables, inner) | Expr::Forall(variables, inner)) = cx.get(quantified)
    else {
        return Ok(quantified);
    };
    let mut names = SmallMap::default();
    for variable in variables.iter().copied().collect::<SmallSet<_>>().iter() {
        if !taken.insert(variable) {
            let mut name = new_name(cx, variable, true)?;
            while !taken.insert(name) {
                name = new_name(cx, variable, false)?;
            }
            names.get_or_insert_with(variable, || name);
        }
    }
    renamed(cx, inner, &names)
}

/// The premises and the conclusion of nested `∀` and `→`, whose variables are [opened] among those that are `taken`.
pub(crate) fn premises_of(
    cx: &mut Context,
    mut formula: ExprId,
    taken: &mut SmallSet<TermId>,
    names: &mut Names,
) -> Result<(Items, ExprId), IrError> {
    let mut premises = Items::new();
    loop {
        formula = match cx.get(formula) {
            Expr::Forall(..) => opened(cx, formula, taken, |cx, stem, _| names.like(cx, stem))?,
            Expr::Implies(premise, conclusion) => {
                premises.push(premise);
                conclusion
            }
            _ => return Ok((premises, cx.or(disjuncts(cx, &[formula])))),
        };
    }
}

/// New variables for one rule. Most rules need none, so it looks at the rule only when asked.
#[derive(Default)]
pub(crate) struct Names {
    rule: Items,
    fresh: Option<Fresh>,
}

impl Names {
    pub(crate) fn beside(items: impl IntoIterator<Item = ExprId>) -> Self {
        Self { rule: items.into_iter().collect(), fresh: None }
    }

    pub(crate) fn like(&mut self, cx: &mut Context, stem: TermId) -> Result<TermId, IrError> {
        self.fresh
            .get_or_insert_with(|| Fresh::beside(cx, self.rule.iter().copied()))
            .like(cx, stem)
    }

    pub(crate) fn variable(&mut self, cx: &mut Context) -> Result<TermId, IrError> {
        let stem = cx.term(Term::Variable("V"))?;
        self.like(cx, stem)
    }

    /// The variable of the rule that `variable` stands for.
    pub(crate) fn as_written(&self, variable: TermId) -> TermId {
        self.fresh.as_ref().map_or(variable, |fresh| fresh.stem(variable))
    }

    pub(crate) fn has_given_any(&self) -> bool {
        self.fresh.is_some()
    }
}

/// The conjunctions whose disjunction is that of `items`, with the `∨` at `position` distributed.
pub(crate) fn distributed(cx: &Context, items: &[ExprId], position: usize) -> Vec<Items> {
    let mut copy = Items::from_slice(items);
    let branch = |disjunct| {
        copy[position] = disjunct;
        conjuncts(cx, &copy).collect()
    };
    disjuncts(cx, &items[position..=position]).map(branch).collect()
}

/// Whether `formula` is `∃Y p(X,Y)`, which clingo spells with `_`.
pub(crate) fn is_projected_atom(cx: &Context, formula: ExprId) -> bool {
    matches!(cx.get(formula), Expr::Exists(_, inner) if matches!(cx.get(inner), Expr::Pattern(_)))
}

/// `∃Y p(X,Y)` as `p(X,_)`, where that is the same. Under `¬` all terms of the atom must also have a value.
pub(crate) fn projected(
    cx: &mut Context,
    variables: &[TermId],
    formula: ExprId,
) -> Result<Option<ExprId>, IrError> {
    let leaf = match cx.get(formula) {
        Expr::And(&[only, top]) if top == cx.top() => only,
        _ => formula,
    };
    let Expr::Pattern(atom) = cx.get(leaf) else { return Ok(None) };
    let (dropped, mut seen): (SmallSet<_>, _) =
        (variables.iter().copied().collect(), SmallSet::default());
    if !cx.variables_in([atom]).filter(|&it| dropped.contains(it)).all(|it| seen.insert(it)) {
        return Ok(None);
    }
    let anonymous = cx.term(Term::Anonymous)?;
    let atom =
        cx.replace_subterms(atom, |_, term| Ok(dropped.contains(term).then_some(anonymous)))?;
    is_projectable(cx, atom).then(|| cx.expr(Expr::Pattern(atom))).transpose()
}

/// The number of nodes in the trees of `formulas`.
pub(crate) fn size(cx: &Context, formulas: impl IntoIterator<Item = ExprId>) -> u32 {
    formulas.into_iter().fold(0, |size, formula| size.saturating_add(cx.tree_size(formula)))
}

/// `bound relation function{ elements }`.
pub(crate) fn aggregate(
    cx: &mut Context,
    bound: TermId,
    relation: Relation,
    function: AggregateFunction,
    elements: &[ExprId],
) -> Result<ExprId, IrError> {
    cx.expr(Expr::Aggregate { left: Some((relation, bound)), function, elements, right: None })
}

/// The variable, the function and the elements of `N = function{ elements }`.
pub(crate) fn assignment(
    cx: &Context,
    formula: ExprId,
) -> Option<(TermId, AggregateFunction, Items)> {
    let Expr::Aggregate { left, function, elements, right } = cx.get(formula) else { return None };
    let (relation, value) = left.xor(right)?;
    let is_variable = relation == Relation::Equal && cx.get(value).as_variable().is_some();
    is_variable.then(|| (value, function, elements.into()))
}

/// The disjunction of `aggregate` with the opposite of each of its bounds. Classically that is its negation, if it has
/// one bound, or if each has a value.
pub(crate) fn opposite_bounds(cx: &mut Context, aggregate: ExprId) -> Result<ExprId, IrError> {
    let Expr::Aggregate { left, function, elements, right } = cx.get(aggregate) else {
        return Ok(cx.negate(aggregate));
    };
    let (elements, mut parts) = (&Items::from_slice(elements), Items::new());
    let [left, right] =
        [left, right].map(|bound| bound.map(|(relation, term)| (relation.negated(), term)));
    for (left, right) in [(left, None), (None, right)].into_iter().filter(|it| *it != (None, None))
    {
        parts.push(cx.expr(Expr::Aggregate { left, function, elements, right })?);
    }
    Ok(cx.or(parts))
}
