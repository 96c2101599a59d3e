//! The values of a term. An undefined operation has none, and an interval or a pool may have many.

use super::encoder::{Case, Encoder, Inexpressible, Outcome, TOO_LARGE};
use super::functor::Functor;
use super::smt::{self, Smt, apply};
use super::values::Value;
use crate::ir::{Operator, Term, TermId};
use crate::semantics::calculate;

/// Evaluation recurses, also through `#const`.
const DEEPEST_TERM: usize = 100;
const LARGEST_VALUE: usize = 1024;
const MOST_CASES: usize = 1 << 14;
/// Intervals are written out while they multiply their rule by no more than this.
const MOST_COPIES: usize = 32;
/// Larger powers are not written as products.
const LARGEST_EXPONENT: i32 = 8;

impl Encoder<'_> {
    pub(super) fn cases(&mut self, term: TermId) -> Outcome<Vec<Case<Value>>> {
        self.cases_at(term, 0)
    }

    pub(super) fn tuples(&mut self, terms: &[TermId]) -> Outcome<Vec<Case<Vec<Value>>>> {
        self.tuples_at(terms, 0)
    }

    /// As [`Self::tuples`], where `_` has no place.
    pub(super) fn known_tuples(&mut self, terms: &[TermId]) -> Outcome<Vec<Case<Vec<Value>>>> {
        let tuples = self.tuples(terms)?;
        match tuples.iter().all(|tuple| tuple.blanks.is_empty()) {
            true => Ok(tuples),
            false => Err(Inexpressible("`_` outside an atom or an equation")),
        }
    }

    fn tuples_at(&mut self, terms: &[TermId], depth: usize) -> Outcome<Vec<Case<Vec<Value>>>> {
        let mut tuples = vec![Case::only(Vec::new())];
        for &term in terms {
            let (cases, mut longer) = (self.cases_at(term, depth)?, Vec::new());
            if tuples.len() * cases.len() > MOST_CASES {
                return Err(TOO_LARGE);
            }
            for (tuple, case) in
                tuples.iter().flat_map(|it| cases.iter().map(move |case| (it, case)))
            {
                let both = tuple
                    .beside(case, [&tuple.value[..], std::slice::from_ref(&case.value)].concat());
                self.spend(
                    both.value
                        .iter()
                        .map(Value::size)
                        .chain(both.guards.iter().map(Smt::len))
                        .sum(),
                )?;
                longer.push(both);
            }
            tuples = longer;
        }
        Ok(tuples)
    }

    fn cases_at(&mut self, term: TermId, depth: usize) -> Outcome<Vec<Case<Value>>> {
        if depth > DEEPEST_TERM {
            return Err(Inexpressible("a very deep term, or a circular `#const`"));
        }
        let (view, mut cases) = (self.cx.get(term), Vec::new());
        match view {
            Term::Number(number) => cases.push(Case::only(Value::Number(number))),
            Term::Variable(_) => {
                let entry = self.assignment.iter().rfind(|entry| entry.0 == term);
                let value = &entry.ok_or(Inexpressible("an unsafe variable"))?.1;
                cases.push(Case::only(value.clone()));
            }
            Term::Anonymous => {
                let (blanks, values) = self.fresh_tuple(1);
                cases.push(Case { blanks, ..Case::only(values[0].clone()) });
            }
            Term::Pool(alternatives) => {
                for &alternative in alternatives {
                    cases.extend(self.cases_at(alternative, depth + 1)?);
                }
            }
            Term::Operation(operator, operands) => {
                for operands in self.tuples_at(operands, depth + 1)? {
                    cases.extend(self.operate(operator, &operands)?);
                }
            }
            Term::Function(name, []) if self.is_replaced(name) => {
                cases = self.replacement(name, depth)?
            }
            Term::NegatedFunction(name, []) if self.is_replaced(name) => {
                for case in self.replacement(name, depth)? {
                    cases.extend(
                        self.operate(Operator::Minus, &case.with(vec![case.value.clone()]))?,
                    );
                }
            }
            _ => {
                let functor = Functor::of(view).ok_or(Inexpressible("`@` functions"))?;
                for tuple in self.tuples_at(view.arguments(), depth + 1)? {
                    cases.push(tuple.with(Value::Applied(functor.clone(), tuple.value.clone())));
                }
            }
        }
        if cases.iter().any(|case| case.value.size() > LARGEST_VALUE) {
            Err(TOO_LARGE)
        } else {
            Ok(cases)
        }
    }

    fn is_replaced(&self, name: &str) -> bool {
        self.constants.contains_key(name)
            || self.parameters.iter().any(|&it| self.cx.get(it) == Term::constant(name))
    }

    fn replacement(&mut self, name: &str, depth: usize) -> Outcome<Vec<Case<Value>>> {
        match self.constants.get(name) {
            Some(&term) => self.cases_at(term, depth + 1),
            None => Ok(vec![Case::only(Value::Any(self.vocabulary.unknown(name, &[], "V")))]),
        }
    }

    fn operate(
        &mut self,
        operator: Operator,
        operands: &Case<Vec<Value>>,
    ) -> Outcome<Vec<Case<Value>>> {
        use Value::{Any, Applied, Number};
        if !operands.blanks.is_empty() {
            return Err(Inexpressible("arithmetic on `_`"));
        }
        let values: Vec<_> = match (operator, &operands.value[..]) {
            (Operator::Interval, &[Number(low), Number(high)]) if self.writes_out(low, high) => {
                (low..=high).map(Number).collect()
            }
            (Operator::Interval, _) => {
                return Ok(Vec::from_iter(self.on_integers(operator, operands)));
            }
            (_, &[Number(x)]) => calculate(operator, x, x).map(Number).into_iter().collect(),
            (_, &[Number(x), Number(y)]) => {
                calculate(operator, x, y).map(Number).into_iter().collect()
            }
            (Operator::Minus, [Applied(functor, arguments)]) => {
                Vec::from_iter(functor.negated().map(|functor| Applied(functor, arguments.clone())))
            }
            (Operator::Minus, [Any(value)]) => {
                let cases =
                    [self.on_integers(operator, operands), Some(self.other_sign(value, operands))];
                return Ok(cases.into_iter().flatten().collect());
            }
            _ => return Ok(Vec::from_iter(self.on_integers(operator, operands))),
        };
        Ok(values.into_iter().map(|value| operands.with(value)).collect())
    }

    fn writes_out(&mut self, low: i32, high: i32) -> bool {
        let length = usize::try_from(i64::from(high) - i64::from(low) + 1).unwrap_or(0);
        let copies = self.copies.saturating_mul(length.max(1));
        if copies <= MOST_COPIES {
            self.copies = copies;
        }
        copies <= MOST_COPIES
    }

    /// `-value`, where that is a function.
    fn other_sign<T>(&mut self, value: &str, case: &Case<T>) -> Case<Value> {
        const CONSTRUCT: &str = "`-` before a symbol that is not known";
        let has_sign = self.vocabulary.approximation(CONSTRUCT, &["V"], "Bool");
        let flipped = self.vocabulary.approximation(CONSTRUCT, &["V"], "Real");
        let mut case = case.with(Value::Any(format!("(sym ({flipped} {value}))")));
        case.guards.push(format!("(and ((_ is sym) {value}) ({has_sign} {value}))"));
        case
    }

    fn on_integers(
        &mut self,
        operator: Operator,
        operands: &Case<Vec<Value>>,
    ) -> Option<Case<Value>> {
        let integers = operands.value.iter().map(Value::as_integer).collect::<Option<Vec<_>>>()?;
        let (guards, integers): (Vec<_>, Vec<_>) = integers.into_iter().unzip();
        let (x, y) = (&integers[0], &integers[integers.len() - 1]);
        let mut case = operands.beside(&Case { guards, ..Case::only(()) }, ());
        let mut unknown =
            |name| apply(&self.vocabulary.approximation(name, &["Int", "Int"], "Int"), &integers);
        let result = match (operator, operands.value.last()) {
            (Operator::Add, _) => apply("+", &integers),
            (Operator::Subtract | Operator::Minus, _) => apply("-", &integers),
            (Operator::Multiply, _) => apply("*", &integers),
            (Operator::Absolute, _) => apply("abs", &integers),
            (Operator::Complement, _) => format!("(- (- {x}) 1)"),
            (Operator::Divide | Operator::Modulo, _) => {
                case.guards.push(smt::not(&format!("(= {y} 0)")));
                apply(
                    if operator == Operator::Divide { "quotient" } else { "remainder" },
                    &integers,
                )
            }
            (Operator::Power, Some(&Value::Number(exponent @ 0..=LARGEST_EXPONENT))) => {
                format!("(* 1 1{})", format!(" {x}").repeat(exponent as usize))
            }
            (Operator::Power, _) => {
                case.guards.push(format!("(or (>= {y} 0) (not (= {x} 0)))"));
                unknown("`**` with a large or unknown exponent")
            }
            (Operator::And, _) => unknown("`&` on bits"),
            (Operator::Or, _) => unknown("`?` on bits"),
            (Operator::Xor, _) => unknown("`^` on bits"),
            (Operator::Interval, _) => {
                let member = self.fresh(true);
                case.guards.push(format!("(<= {x} {member} {y})"));
                case.variables.push(member.clone());
                member
            }
        };
        Some(case.with(Value::Integer(result)))
    }
}
