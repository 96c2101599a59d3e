//! Sums of multiples of terms, such as `X-2*Y+1`.

use super::*;

/// A term with more nodes than this is not taken apart.
pub(super) const LARGEST_TERM: usize = 64;

/// It has a value where all its summands are integers.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Linear {
    /// Each term that is no sum, with its factor. That is 0 if it cancels out.
    pub(super) summands: SmallVec<[(TermId, i32); 4]>,
    pub(super) constant: i32,
}

impl Linear {
    /// `left - right`.
    pub(super) fn difference(cx: &Context, left: TermId, right: TermId) -> Option<Self> {
        let mut sum = Self::default();
        let mut pending: SmallVec<[(TermId, i32); 8]> = smallvec![(right, -1), (left, 1)];
        for _ in 0..LARGEST_TERM {
            let Some((term, factor)) = pending.pop() else { return Some(sum) };
            let scaled =
                |term, by: TermId| Some((term, factor.checked_mul(cx.get(by).as_number()?)?));
            match cx.get(term) {
                Term::Number(number) => {
                    sum.constant = sum.constant.checked_add(number.checked_mul(factor)?)?
                }
                Term::Operation(Operator::Add, &[a, b]) => {
                    pending.extend([(b, factor), (a, factor)])
                }
                Term::Operation(Operator::Subtract, &[a, b]) => {
                    pending.extend([(b, factor.checked_neg()?), (a, factor)])
                }
                Term::Operation(Operator::Minus, &[a]) => pending.push((a, factor.checked_neg()?)),
                Term::Operation(Operator::Multiply, &[a, b])
                    if scaled(a, b).or(scaled(b, a)).is_some() =>
                {
                    pending.extend(scaled(a, b).or(scaled(b, a)))
                }
                _ => match sum.summands.iter_mut().find(|it| it.0 == term) {
                    Some(known) => known.1 = known.1.checked_add(factor)?,
                    None => sum.summands.push((term, factor)),
                },
            }
        }
        None
    }

    pub(super) fn factor(&self, term: TermId) -> i32 {
        self.summands.iter().find(|it| it.0 == term).map_or(0, |it| it.1)
    }

    pub(super) fn without(&self, term: TermId) -> Self {
        let summands = self.summands.iter().copied().filter(|it| it.0 != term).collect();
        Self { summands, constant: self.constant }
    }

    pub(super) fn negated(&self) -> Self {
        let summands = self.summands.iter().map(|&(term, factor)| (term, factor.wrapping_neg()));
        Self { summands: summands.collect(), constant: self.constant.wrapping_neg() }
    }

    /// The sum as a term, without what cancels out.
    pub(super) fn term(&self, cx: &mut Context) -> Result<TermId, IrError> {
        let mut parts = SmallVec::<[(bool, TermId); 4]>::new();
        for &(term, factor) in self.summands.iter().filter(|it| it.1 != 0) {
            let size = cx.term(Term::Number(factor.wrapping_abs()))?;
            let part = match factor {
                1 | -1 => term,
                _ => cx.term(Term::Operation(Operator::Multiply, &[size, term]))?,
            };
            parts.push((factor < 0, part));
        }
        if self.constant != 0 || parts.is_empty() {
            parts.push((self.constant < 0, cx.term(Term::Number(self.constant.wrapping_abs()))?));
        }
        let (is_negative, mut sum) = parts.remove(parts.iter().position(|it| !it.0).unwrap_or(0));
        if is_negative {
            sum = cx.term(Term::Operation(Operator::Minus, &[sum]))?;
        }
        for (is_negative, part) in parts {
            let operator = if is_negative { Operator::Subtract } else { Operator::Add };
            sum = cx.term(Term::Operation(operator, &[sum, part]))?;
        }
        Ok(sum)
    }
}

/// Whether every value of `term` is an integer. That of `-X` may be a symbol.
pub(super) fn is_integer(cx: &Context, term: TermId) -> bool {
    match cx.get(term) {
        Term::Operation(operator, _) => operator != Operator::Minus,
        view => view.as_number().is_some(),
    }
}

/// Equations that follow from `left = right`: one for each variable that it determines, but that gringo cannot match.
pub(super) fn solutions(cx: &mut Context, [left, right]: [TermId; 2]) -> Result<Items, IrError> {
    let is_arithmetic = is_integer(cx, left) || is_integer(cx, right);
    let Some(sum) = is_arithmetic.then(|| Linear::difference(cx, left, right)).flatten() else {
        return Ok(Items::new());
    };
    let mut equations = Items::new();
    for &(variable, factor) in &sum.summands {
        let is_alone = |side| cx.variables_in([side]).eq([variable]);
        let is_once = cx.variables_in([left, right]).filter(|&it| it == variable).count() == 1;
        if factor.abs_diff(0) == 1 && is_once && !is_alone(left) && !is_alone(right) {
            let rest = sum.without(variable);
            let value = if factor == 1 { rest.negated() } else { rest }.term(cx)?;
            equations.push(compare(cx, variable, Relation::Equal, value)?);
        }
    }
    Ok(equations)
}
