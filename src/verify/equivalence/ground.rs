//! Ordinary and strong equivalence of two programs.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use super::neighbours::Neighbours;
use crate::ir::{AtomSet, Context, ExprId, Form, Program, RuleId};
use crate::semantics::{HtInterpretation, World, is_model};
use crate::solve::{Budget, HereAndThere, Search};
use crate::verify::error::VerifyError;
use crate::verify::sets::{context_allowing, symbols, union};

/// Up to here, one SAT problem over everything is the quickest.
const FEW_RULES: usize = 32;

/// One of the two programs that are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// The first argument.
    First,
    /// The second argument.
    Second,
}

impl Side {
    pub(in crate::verify) const BOTH: [Self; 2] = [Self::First, Self::Second];

    /// The other program.
    #[must_use]
    pub fn other(self) -> Self {
        if self == Self::First { Self::Second } else { Self::First }
    }
}

/// Whether two programs are equivalent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Verdict {
    /// They are.
    Equivalent,
    /// They are not, and this shows it.
    Different(Box<Difference>),
}

/// What tells two programs apart.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// The rules to add to both. For ordinary equivalence there are none.
    pub context: Program,
    /// An answer set that, with `context`, only one program has.
    pub answer_set: AtomSet,
    /// The program that has it.
    pub side: Side,
    /// For strong equivalence, an HT-model of one program alone, and that program.
    pub ht_model: Option<(HtInterpretation, Side)>,
}

/// Whether two programs have the same answer sets, once labels are dropped. `#show` plays no part.
///
/// Unless the two are strongly equivalent, this goes through all answer sets of both. Give it programs
/// with variables through [`ground`](crate::semantics::ground).
///
/// # Errors
///
/// If a program is foreign, or the time of `budget` runs out or it is interrupted.
pub fn equivalence(
    cx: &Context,
    first: &Program,
    second: &Program,
    budget: &Budget,
) -> Result<Verdict, VerifyError> {
    if distinguishing_model(cx, first, second, budget)?.is_none() {
        return Ok(Verdict::Equivalent);
    }
    let both = union(first, second)?;
    let alphabet = symbols(cx, &both);
    let mut searches = [first, second].map(|program| Search::new(cx, program, budget));
    let mut matched = BTreeSet::new();
    // Only labels can make one set come twice.
    let may_repeat = both.atoms(cx).len() > alphabet.len();
    for side in Side::BOTH {
        let [one, other] = &mut searches;
        while let Some(atoms) = one.next(cx)? {
            let answer_set = &atoms & &alphabet;
            if may_repeat && !matched.insert(answer_set.clone()) {
                continue;
            }
            if other.next_matching(cx, &alphabet, &answer_set)?.is_none() {
                let difference =
                    Difference { context: Program::new(cx), answer_set, side, ht_model: None };
                return Ok(Verdict::Different(Box::new(difference)));
            }
        }
        searches.reverse();
    }
    Ok(Verdict::Equivalent)
}

/// Whether two programs stay equivalent whatever is added to both: whether they have the same
/// HT-models (the paper's Proposition 2). Labels count as atoms here.
///
/// This is a SAT problem over two copies of the atoms. It is quick where the programs differ rule by rule,
/// and coNP-complete in general. For programs with variables, see [`Comparison::strong`](crate::verify::Comparison::strong).
///
/// ```
/// use denest::solve::Budget;
/// use denest::verify::{Verdict, strong_equivalence};
///
/// let mut cx = denest::Context::new();
/// let either = denest::parse(&mut cx, "a | b.")?;
/// let shifted = denest::parse(&mut cx, "a :- not b. b :- not a.")?;
/// let Verdict::Different(difference) = strong_equivalence(&mut cx, &either, &shifted, &Budget::new())?
/// else {
///     panic!("shifting loses head cycles");
/// };
/// assert_eq!(cx.display(&difference.context).to_string(), "b :- a.\na :- b.\n");
/// assert_eq!(cx.display(&difference.answer_set).to_string(), "{a, b}");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// As [`equivalence`].
pub fn strong_equivalence(
    cx: &mut Context,
    first: &Program,
    second: &Program,
    budget: &Budget,
) -> Result<Verdict, VerifyError> {
    let Some((model, modelled)) = distinguishing_model(cx, first, second, budget)? else {
        return Ok(Verdict::Equivalent);
    };
    let (here, there) = (model.at(World::Here), model.at(World::There));
    let other = if modelled == Side::First { second } else { first };
    // If ⟨X, Y⟩ is all that sets them apart, it keeps Y from being stable where it is a model.
    let (context, side) = if is_model(cx, other, there) {
        (context_allowing(cx, here, there), modelled.other())
    } else {
        (context_allowing(cx, there, there), modelled)
    };
    let answer_set = there.clone();
    Ok(Verdict::Different(Box::new(Difference {
        context,
        answer_set,
        side,
        ht_model: Some((model, modelled)),
    })))
}

/// An HT-model of one program that is none of the other, and the program that it is a model of.
pub(in crate::verify) fn distinguishing_model(
    cx: &Context,
    first: &Program,
    second: &Program,
    budget: &Budget,
) -> Result<Option<(HtInterpretation, Side)>, VerifyError> {
    first.check(cx, Form::Theory)?;
    second.check(cx, Form::Theory)?;
    for (side, one, other) in [(Side::First, first, second), (Side::Second, second, first)] {
        if let Some(model) = countermodel(cx, one, other, budget)? {
            return Ok(Some((model, side)));
        }
    }
    Ok(None)
}

/// An HT-model of `premises` that is none of `conclusions`.
pub(in crate::verify) fn countermodel(
    cx: &Context,
    premises: &Program,
    conclusions: &Program,
    budget: &Budget,
) -> Result<Option<HtInterpretation>, VerifyError> {
    let mut open: Vec<_> = conclusions.iter().filter(|&rule| !premises.contains(rule)).collect();
    if open.is_empty() {
        return Ok(None);
    }
    if premises.len() > FEW_RULES {
        let neighbours = Neighbours::new(cx, premises);
        // A spent budget shows again below.
        open.retain(|&rule| !neighbours.imply(rule, budget).unwrap_or(false));
    }
    let mut models = None;
    for group in groups(cx, open) {
        let models = models.get_or_insert_with(|| {
            let roots = premises.iter().chain(conclusions).flat_map(|rule| cx.get(rule).exprs());
            HereAndThere::new(cx, premises, &cx.subexpressions(roots), budget)
        });
        if let Some(model) = models.violating(cx, &group)? {
            return Ok(Some(model));
        }
    }
    Ok(None)
}

/// Joins many rules with one head, or with one body, so that what follows from it is derived once.
fn groups(cx: &Context, rules: Vec<RuleId>) -> Vec<Vec<RuleId>> {
    let mut sharing = IndexMap::<(bool, &[ExprId]), Vec<RuleId>>::new();
    let sides = |rule: RuleId| [(true, cx.get(rule).head()), (false, cx.get(rule).body())];
    for &rule in &rules {
        sides(rule).into_iter().for_each(|side| sharing.entry(side).or_default().push(rule));
    }
    let mut groups = IndexMap::<_, Vec<RuleId>>::new();
    for rule in rules {
        let shared = sides(rule)
            .into_iter()
            .find(|side| !side.1.is_empty() && sharing[side].len() > FEW_RULES);
        groups.entry(shared.ok_or(rule)).or_default().push(rule);
    }
    groups.into_values().collect()
}
