//! The values of a term, and their order.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use crate::ir::{Context, Operator, Relation, Term, TermId};
use crate::semantics::SemanticsError;

pub(super) type Outcome<T = ()> = Result<T, SemanticsError>;

/// A value for some variables. A later entry hides an earlier one.
pub(super) type Assignment = Vec<(TermId, TermId)>;

/// The term that each `#const` gives its name.
pub(crate) type Constants = BTreeMap<TermId, TermId>;

/// Comparing and matching recurse on values.
const LARGEST_VALUE: usize = 200;

pub(super) struct Evaluator<'a> {
    pub(super) cx: &'a mut Context,
    constants: BTreeMap<TermId, Vec<TermId>>,
    steps_left: usize,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(cx: &'a mut Context, constants: Constants, steps: usize) -> Outcome<Self> {
        let mut evaluator = Self { cx, constants: BTreeMap::new(), steps_left: steps };
        evaluator.define(constants).map(|()| evaluator)
    }

    /// Gives each constant the values of its term, once those of the constants in that are known.
    fn define(&mut self, mut pending: Constants) -> Outcome {
        while !pending.is_empty() {
            self.spend(pending.len())?;
            let is_pending = |term| match self.cx.get(term) {
                Term::Function(name, []) | Term::NegatedFunction(name, []) => {
                    pending.keys().any(|&other| self.cx.get(other) == Term::constant(name))
                }
                _ => false,
            };
            let ready =
                pending.iter().find(|(_, value)| !self.cx.subterms(**value).any(is_pending));
            let (&name, &value) = ready.ok_or(SemanticsError::Uncovered("a circular `#const`"))?;
            let values = self.values(value, &Vec::new())?;
            self.constants.insert(name, values);
            pending.remove(&name);
        }
        Ok(())
    }

    pub(super) fn spend(&mut self, steps: usize) -> Outcome {
        self.steps_left =
            self.steps_left.checked_sub(steps).ok_or(SemanticsError::TooManyInstances)?;
        Ok(())
    }

    /// Every way to pick one item of each list.
    pub(super) fn product(&mut self, lists: &[Vec<TermId>]) -> Outcome<Vec<Vec<TermId>>> {
        self.spend(lists.iter().fold(1, |size, list| list.len().saturating_mul(size)))?;
        let mut picks = vec![Vec::with_capacity(lists.len())];
        for list in lists {
            match list[..] {
                [only] => picks.iter_mut().for_each(|pick| pick.push(only)),
                _ => {
                    let longer =
                        |pick: Vec<_>| list.iter().map(move |&it| [&pick[..], &[it]].concat());
                    picks = picks.into_iter().flat_map(longer).collect();
                }
            }
        }
        Ok(picks)
    }

    pub(super) fn tuples(
        &mut self,
        terms: &[TermId],
        assignment: &Assignment,
    ) -> Outcome<Vec<Vec<TermId>>> {
        let mut lists = Vec::with_capacity(terms.len());
        for &term in terms {
            lists.push(self.values(term, assignment)?);
        }
        self.product(&lists)
    }

    /// Whether some values of `terms` satisfy every link of a chain of comparisons.
    pub(super) fn satisfies(
        &mut self,
        terms: &[TermId],
        relations: &[Relation],
        assignment: &Assignment,
    ) -> Outcome<bool> {
        Ok(self.tuples(terms, assignment)?.iter().any(|values| {
            let mut links = values.windows(2).zip(relations);
            links.all(|(pair, &relation)| holds(self.cx, pair[0], relation, pair[1]))
        }))
    }

    /// Whether some values violate one link. As in clingo, an undefined operation voids only its own
    /// links, and an empty interval voids all.
    pub(super) fn violates(
        &mut self,
        terms: &[TermId],
        relations: &[Relation],
        assignment: &Assignment,
    ) -> Outcome<bool> {
        let mut lists = Vec::new();
        for &term in terms {
            let values = self.values(term, assignment)?;
            if values.is_empty() && self.has_empty_interval(term, assignment)? {
                return Ok(false);
            }
            lists.push(values);
        }
        for (pair, &relation) in lists.windows(2).zip(relations) {
            let tuples = self.product(pair)?;
            if tuples.iter().any(|values| !holds(self.cx, values[0], relation, values[1])) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn has_empty_interval(&mut self, term: TermId, assignment: &Assignment) -> Outcome<bool> {
        for part in self.cx.subterms(term).collect::<Vec<_>>() {
            if matches!(self.cx.get(part), Term::Operation(Operator::Interval, _))
                && self.values(part, assignment)?.is_empty()
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The atoms that `atom` stands for. Unlike a constant, the name of an atom is never replaced.
    pub(super) fn atoms(&mut self, atom: TermId, assignment: &Assignment) -> Outcome<Vec<TermId>> {
        let mut atoms = Vec::new();
        for alternative in self.cx.alternatives(&atom).to_vec() {
            atoms.extend(self.applications(alternative, assignment)?);
        }
        Ok(atoms)
    }

    fn applications(&mut self, function: TermId, assignment: &Assignment) -> Outcome<Vec<TermId>> {
        let arguments = self.cx.get(function).arguments().to_vec();
        let mut applied = Vec::new();
        for tuple in self.tuples(&arguments, assignment)? {
            let value = self.cx.with_arguments(function, &tuple)?;
            if self.cx.subterms(value).nth(LARGEST_VALUE).is_some() {
                return Err(SemanticsError::TooManyInstances);
            }
            applied.push(value);
        }
        Ok(applied)
    }

    /// An undefined operation has none. `_` and a variable with no value stay as they are.
    pub(super) fn values(&mut self, term: TermId, assignment: &Assignment) -> Outcome<Vec<TermId>> {
        Ok(match self.cx.get(term) {
            Term::Variable(_) => {
                vec![assignment.iter().rfind(|entry| entry.0 == term).map_or(term, |entry| entry.1)]
            }
            Term::Call(..) | Term::Theory(_) => {
                return Err(SemanticsError::Uncovered("`@` functions"));
            }
            Term::Pool(alternatives) => Vec::from(alternatives)
                .into_iter()
                .map(|each| self.values(each, assignment))
                .collect::<Outcome<Vec<_>>>()?
                .concat(),
            Term::Operation(operator, operands) => {
                let (operands, mut values) = (operands.to_vec(), Vec::new());
                for operands in self.tuples(&operands, assignment)? {
                    values.extend(self.operate(operator, &operands)?);
                }
                values
            }
            Term::NegatedFunction(_, []) if !self.constants.is_empty() => {
                let positive = self.cx.negated_term(term)?.unwrap_or(term);
                let values = self.values(positive, assignment)?;
                values
                    .first()
                    .map_or(Ok(Vec::new()), |&value| self.operate(Operator::Minus, &[value]))?
            }
            view if view.arguments().is_empty() => {
                self.constants.get(&term).cloned().unwrap_or_else(|| vec![term])
            }
            _ => self.applications(term, assignment)?,
        })
    }

    fn operate(&mut self, operator: Operator, operands: &[TermId]) -> Outcome<Vec<TermId>> {
        if operands.iter().any(|&operand| !self.cx.is_value(operand)) {
            return Err(SemanticsError::Uncovered("arithmetic on `_`"));
        }
        let Some(numbers) = operands
            .iter()
            .map(|&operand| self.cx.get(operand).as_number())
            .collect::<Option<Vec<_>>>()
        else {
            return Ok(if operator == Operator::Minus {
                self.cx.negated_term(operands[0])?.into_iter().collect()
            } else {
                Vec::new()
            });
        };
        let (x, y) = (numbers[0], numbers[numbers.len() - 1]);
        if operator == Operator::Interval {
            return self.integers(x, y);
        }
        Ok(calculate(operator, x, y)
            .map(|it| self.cx.number(it))
            .transpose()?
            .into_iter()
            .collect())
    }

    pub(super) fn integers(&mut self, low: i32, high: i32) -> Outcome<Vec<TermId>> {
        self.spend((i64::from(high) - i64::from(low)).max(0) as usize)?;
        Ok((low..=high).map(|number| self.cx.number(number)).collect::<Result<_, _>>()?)
    }
}

/// The one result of an operation on integers, if it has one. A unary operation takes `x`.
pub(crate) fn calculate(operator: Operator, x: i32, y: i32) -> Option<i32> {
    match operator {
        Operator::Interval => (x == y).then_some(x),
        Operator::Minus => Some(x.wrapping_neg()),
        Operator::Complement => Some(!x),
        Operator::Absolute => Some(x.wrapping_abs()),
        Operator::Xor => Some(x ^ y),
        Operator::Or => Some(x | y),
        Operator::And => Some(x & y),
        Operator::Add => Some(x.wrapping_add(y)),
        Operator::Subtract => Some(x.wrapping_sub(y)),
        Operator::Multiply => Some(x.wrapping_mul(y)),
        Operator::Divide => x.checked_div(y),
        Operator::Modulo => x.checked_rem(y),
        Operator::Power if y < 0 => (x != 0).then_some(0),
        Operator::Power => Some(x.wrapping_pow(y.unsigned_abs())),
    }
}

/// Whether `pattern`, a value that may hold `_`, is `value`.
pub(super) fn fits(cx: &Context, pattern: TermId, value: TermId) -> bool {
    let (view, other) = (cx.get(pattern), cx.get(value));
    pattern == value
        || view == Term::Anonymous
        || other == Term::Anonymous
        || (have_one_functor(view, other)
            && view
                .arguments()
                .iter()
                .zip(other.arguments())
                .all(|(&one, &other)| fits(cx, one, other)))
}

pub(super) fn have_one_functor(one: Term<'_>, other: Term<'_>) -> bool {
    functor(one).is_some() && functor(one) == functor(other)
}

/// The sign, the arity and the name, which is how clingo orders functions.
fn functor(term: Term<'_>) -> Option<(bool, usize, &str)> {
    match term {
        Term::Function(name, arguments) => Some((false, arguments.len(), name)),
        Term::NegatedFunction(name, arguments) => Some((true, arguments.len(), name)),
        Term::Tuple(arguments) => Some((false, arguments.len(), "")),
        Term::NegatedTuple(arguments) => Some((true, arguments.len(), "")),
        _ => None,
    }
}

pub(super) fn order(cx: &Context, left: TermId, right: TermId) -> Ordering {
    let key = |term| {
        let view = cx.get(term);
        let rank = match view {
            Term::Infimum => 0,
            Term::Number(_) => 1,
            Term::String(_) => 3,
            Term::Supremum => 5,
            _ if view.arguments().is_empty() => 2,
            _ => 4,
        };
        (rank, view.as_number(), view.as_string(), functor(view))
    };
    let arguments = cx.get(left).arguments().iter().zip(cx.get(right).arguments());
    arguments.fold(key(left).cmp(&key(right)), |so_far, (&left, &right)| {
        so_far.then_with(|| order(cx, left, right))
    })
}

pub(super) fn holds(cx: &Context, left: TermId, relation: Relation, right: TermId) -> bool {
    match relation {
        Relation::Equal => fits(cx, left, right),
        Relation::NotEqual => !fits(cx, left, right),
        Relation::Less => order(cx, left, right).is_lt(),
        Relation::LessEqual => order(cx, left, right).is_le(),
        Relation::Greater => order(cx, left, right).is_gt(),
        Relation::GreaterEqual => order(cx, left, right).is_ge(),
    }
}
