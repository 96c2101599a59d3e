//! Matching and unification of terms.

use std::mem::discriminant;

use hashbrown::{DefaultHashBuilder, HashMap, HashSet};
use indexmap::IndexMap;

use crate::{Context, Declaration, Expr, ExprId, IrError, Program, Relation, Term, TermId};

/// The substitution that turns `pattern` into `term`, as pairs for [`substitute`](super::substitute).
///
/// It compares spellings, so `X+1` matches `Y+1` and not `3`. A `_` in the pattern matches anything.
///
/// ```
/// use denest::{analysis::matching, syntax::parse_term};
///
/// let mut cx = denest::Context::new();
/// let [pattern, yes, no] = ["e(X,X,_)", "e(f(Y),f(Y),1)", "e(1,2,3)"].map(|it| parse_term(&mut cx, it).unwrap());
/// let pairs = matching(&cx, pattern, yes).unwrap();
/// assert_eq!(format!("{} = {}", cx.display(pairs[0].0), cx.display(pairs[0].1)), "X = f(Y)");
/// assert_eq!(matching(&cx, pattern, no), None);
/// ```
pub fn matching(cx: &Context, pattern: TermId, term: TermId) -> Option<Vec<(TermId, TermId)>> {
    let mut images = IndexMap::<_, _, DefaultHashBuilder>::default();
    let (mut pending, mut seen) = (vec![(pattern, term)], HashSet::new());
    while let Some(pair @ (pattern, term)) = pending.pop() {
        match cx.get(pattern) {
            _ if !seen.insert(pair) => {}
            Term::Anonymous => {}
            Term::Variable(_) => (*images.entry(pattern).or_insert(term) == term).then_some(())?,
            view => pending.extend(paired_arguments(view, cx.get(term))?),
        }
    }
    Some(images.into_iter().collect())
}

/// The arguments of two terms side by side, last first, if the terms differ in nothing else.
fn paired_arguments(
    left: Term<'_>,
    right: Term<'_>,
) -> Option<impl Iterator<Item = (TermId, TermId)>> {
    let is_alike = match (left, right) {
        (Term::Function(one, _), Term::Function(other, _))
        | (Term::NegatedFunction(one, _), Term::NegatedFunction(other, _))
        | (Term::Call(one, _), Term::Call(other, _)) => one == other,
        (Term::Operation(one, _), Term::Operation(other, _)) => one == other,
        _ if left.arguments().is_empty() => left == right,
        _ => discriminant(&left) == discriminant(&right),
    };
    let (left, right) = (left.arguments(), right.arguments());
    (is_alike && left.len() == right.len())
        .then(|| left.iter().copied().zip(right.iter().copied()).rev())
}

/// When two terms have a value in common: under `pairs`, and where `equations` hold.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unifier {
    /// Variables and their images, for [`substitute`](super::substitute). No image has one of those variables.
    pub pairs: Vec<(TermId, TermId)>,
    /// What only a grounder can settle, such as `X+1 = 3`. The pairs are applied already.
    pub equations: Vec<ExprId>,
}

/// Unifies the terms of one program.
///
/// Arithmetic, intervals, pools and calls may have no value or several, so they are never substituted, and give equations.
/// So do the names that a `#const` or a part replaces.
///
/// ```
/// use denest::{analysis::Unification, syntax::parse_term};
///
/// let mut cx = denest::Context::new();
/// let unification = Unification::within(&cx, &denest::Program::new(&cx));
/// let [head, call, other] = ["at(X,T+1,a)", "at(f(Y),3,_)", "at(1,2,b)"].map(|it| parse_term(&mut cx, it).unwrap());
/// let unifier = unification.unify(&mut cx, head, call)?.unwrap();
/// assert_eq!(cx.display(unifier.pairs[0].1).to_string(), "f(Y)");
/// assert_eq!(cx.display(unifier.equations[0]).to_string(), "T+1 = 3");
/// assert_eq!(unification.unify(&mut cx, head, other)?, None);
/// # Ok::<(), denest::IrError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Unification {
    replaced_names: HashSet<String>,
}

impl Unification {
    /// For the terms of `program`.
    pub fn within(cx: &Context, program: &Program) -> Self {
        let constants = program.declarations(cx).filter_map(|declaration| match declaration {
            Declaration::Const { name, .. } => Some(name),
            _ => None,
        });
        let parameters = program.parts().flatten().flat_map(|part| cx.get(part).arguments());
        let names = constants.chain(parameters.copied()).filter_map(|it| cx.get(it).as_constant());
        Self { replaced_names: names.map(str::to_owned).collect() }
    }

    /// The most general unifier of two terms, or `None` if they can have no value in common.
    ///
    /// Of two variables, that of `left` is replaced. [Rename them apart](super::rename_apart) if they are from two rules.
    /// An atom without arguments is no name that can be replaced, so compare those by their ids.
    ///
    /// # Errors
    ///
    /// If the context passes a [`Limit`](crate::Limit).
    pub fn unify(
        &self,
        cx: &mut Context,
        left: TermId,
        right: TermId,
    ) -> Result<Option<Unifier>, IrError> {
        let (mut pairs, mut postponed) = (Vec::<(TermId, TermId)>::new(), Vec::new());
        let (mut pending, mut seen) = (vec![(left, right)], HashSet::new());
        while let Some(pair) = pending.pop() {
            let (left, right) = (applied(cx, pair.0, &pairs)?, applied(cx, pair.1, &pairs)?);
            let is_variable = |term: TermId| cx.get(term).as_variable().is_some();
            let (variable, other) = if is_variable(left) { (left, right) } else { (right, left) };
            let is_any =
                |any: TermId, term| cx.get(any) == Term::Anonymous && self.is_plain(cx, term, true);
            if !seen.insert((left, right)) || is_any(left, right) || is_any(right, left) {
                continue;
            }
            if is_variable(variable) && self.is_plain(cx, other, false) {
                if variable != other {
                    if distinct_subterms(cx, other).contains(&variable) {
                        return Ok(None);
                    }
                    for (_, image) in &mut pairs {
                        *image = applied(cx, *image, &[(variable, other)])?;
                    }
                    pairs.push((variable, other));
                }
            } else if [left, right].iter().all(|&it| self.is_constructor(cx.get(it))) {
                let Some(arguments) = paired_arguments(cx.get(left), cx.get(right)) else {
                    return Ok(None);
                };
                pending.extend(arguments);
            } else {
                postponed.push((left, right));
            }
        }
        let mut equations = Vec::new();
        for (left, right) in postponed {
            let (left, right) = (applied(cx, left, &pairs)?, applied(cx, right, &pairs)?);
            equations.push(cx.expr(Expr::Comparison(left, &[(Relation::Equal, right)]))?);
        }
        Ok(Some(Unifier { pairs, equations }))
    }

    /// Whether the top of `term` is also that of each of its values.
    fn is_constructor(&self, term: Term<'_>) -> bool {
        match term {
            Term::Function(name, []) | Term::NegatedFunction(name, []) => {
                !self.replaced_names.contains(name)
            }
            Term::Function(..) | Term::NegatedFunction(..) | Term::Tuple(_) => true,
            Term::NegatedTuple(_) | Term::Number(_) | Term::String(_) => true,
            Term::Infimum | Term::Supremum => true,
            _ => false,
        }
    }

    /// Whether `term` is made of constructors and variables, and so has exactly one value.
    fn is_plain(&self, cx: &Context, term: TermId, may_be_anonymous: bool) -> bool {
        distinct_subterms(cx, term).into_iter().all(|it| match cx.get(it) {
            Term::Variable(_) => true,
            Term::Anonymous => may_be_anonymous,
            view => self.is_constructor(view),
        })
    }
}

/// An image may be exponentially larger as a tree than as a graph, so these functions visit each subterm once.
fn distinct_subterms(cx: &Context, term: TermId) -> HashSet<TermId> {
    let (mut pending, mut seen) = (vec![term], HashSet::new());
    while let Some(term) = pending.pop() {
        pending.extend(if seen.insert(term) { cx.get(term).arguments() } else { &[] });
    }
    seen
}

fn applied(cx: &mut Context, root: TermId, pairs: &[(TermId, TermId)]) -> Result<TermId, IrError> {
    let (mut images, mut pending): (HashMap<_, _>, _) =
        (pairs.iter().copied().collect(), vec![root]);
    while let Some(&term) = pending.last() {
        let (arguments, waiting) = (cx.get(term).arguments(), pending.len());
        pending.extend(arguments.iter().filter(|it| !images.contains_key(*it)));
        if pending.len() == waiting {
            let arguments: Vec<_> = arguments.iter().map(|it| images[it]).collect();
            let rebuilt = cx.with_arguments(term, &arguments)?;
            images.entry(term).or_insert(rebuilt);
            pending.pop();
        }
    }
    Ok(images[&root])
}
