//! Values, as far as they are known before z3 runs, and their order.

use std::cmp::Ordering;

use super::functor::{Functor, Kind};
use super::smt::{self, Smt, truth};
use super::vocabulary::Vocabulary;
use crate::ir::Relation;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    Number(i32),
    /// A term of the sort `Int`.
    Integer(Smt),
    Applied(Functor, Vec<Value>),
    /// A term of the sort `V`.
    Any(Smt),
}

impl Value {
    pub(super) fn of_variable(variable: &str) -> Self {
        match smt::sort_of(variable) {
            "Int" => Self::Integer(variable.to_owned()),
            _ => Self::Any(variable.to_owned()),
        }
    }

    pub(super) fn size(&self) -> usize {
        match self {
            Self::Number(_) => 1,
            Self::Integer(text) | Self::Any(text) => text.len(),
            Self::Applied(_, arguments) => 1 + arguments.iter().map(Self::size).sum::<usize>(),
        }
    }

    /// When it is an integer, and which.
    pub(super) fn as_integer(&self) -> Option<(Smt, Smt)> {
        match self {
            Self::Number(number @ 0..) => Some((truth(true), number.to_string())),
            Self::Number(number) => Some((truth(true), format!("(- {})", number.unsigned_abs()))),
            Self::Integer(text) => Some((truth(true), text.clone())),
            Self::Any(text) => Some((format!("((_ is int) {text})"), format!("(number {text})"))),
            Self::Applied(..) => None,
        }
    }
}

impl Vocabulary {
    /// `value` as a term of the sort `V`.
    pub(super) fn spell(&mut self, value: &Value) -> Smt {
        match value {
            Value::Any(text) => text.clone(),
            Value::Applied(functor, _) if functor.kind == Kind::Infimum => "inf".to_owned(),
            Value::Applied(functor, _) if functor.kind == Kind::Supremum => "sup".to_owned(),
            Value::Applied(functor, arguments) => {
                format!("(sym {})", smt::apply(&self.functor(functor), &self.spell_all(arguments)))
            }
            integer => format!("(int {})", integer.as_integer().unwrap_or_default().1),
        }
    }

    pub(super) fn spell_all(&mut self, values: &[Value]) -> Vec<Smt> {
        values.iter().map(|value| self.spell(value)).collect()
    }

    pub(super) fn compare(&mut self, left: &Value, relation: Relation, right: &Value) -> Smt {
        match relation {
            Relation::Equal => self.ordered(left, Ordering::Equal, right),
            Relation::Less => self.ordered(left, Ordering::Less, right),
            Relation::Greater => self.ordered(right, Ordering::Less, left),
            _ => smt::not(&self.compare(left, relation.negated(), right)),
        }
    }

    pub(super) fn all_equal(&mut self, left: &[Value], right: &[Value]) -> Smt {
        smt::and(
            left.iter().zip(right).map(|(left, right)| self.compare(left, Relation::Equal, right)),
        )
    }

    /// `wanted` is `Less` or `Equal`.
    fn ordered(&mut self, left: &Value, wanted: Ordering, right: &Value) -> Smt {
        use Value::{Any, Applied, Number};
        match (left, right) {
            _ if left == right => truth(wanted.is_eq()),
            (Any(_), _) | (_, Any(_)) => {
                let sides = [self.spell(left), self.spell(right)];
                smt::apply(if wanted.is_eq() { "=" } else { "less" }, &sides)
            }
            (Applied(one, _), Applied(other, _)) if one != other => truth(one.cmp(other) == wanted),
            (Applied(_, left), Applied(_, right)) if wanted.is_eq() => self.all_equal(left, right),
            (Applied(_, left), Applied(_, right)) => {
                left.iter().zip(right).rfold(truth(false), |later, (left, right)| {
                    let tie = smt::and([self.ordered(left, Ordering::Equal, right), later]);
                    smt::or([self.ordered(left, wanted, right), tie])
                })
            }
            (Applied(functor, _), _) => truth(wanted.is_lt() && functor.kind == Kind::Infimum),
            (_, Applied(functor, _)) => truth(wanted.is_lt() && functor.kind != Kind::Infimum),
            (Number(left), Number(right)) => truth(left.cmp(right) == wanted),
            _ => {
                let sides = [left, right].map(|side| side.as_integer().unwrap_or_default().1);
                smt::apply(if wanted.is_eq() { "=" } else { "<" }, &sides)
            }
        }
    }
}
