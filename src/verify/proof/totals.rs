//! How a set of tuples compares with a bound.
//!
//! Minima, maxima, small counts and sets that are listed in full are written out. Any other total is an unknown function, of
//! which z3 learns that equal sets give equal results.

use indexmap::IndexSet;

use super::encoder::{Case, Encoder, Outcome};
use super::smt::{self, Ht, Smt, apply, truth};
use super::values::Value;
use super::vocabulary::{OWN_NAME, Symbol, Total, Vocabulary, sorts_of};
use crate::ir::{AggregateFunction, Relation};

/// "At least n" takes n variables, and z3 tries each tuple for each of them.
const LARGEST_COUNT: i32 = 5;
/// Each listed tuple is compared with all before it.
const MOST_LISTED: usize = 64;

pub(super) struct Set {
    pub(super) function: AggregateFunction,
    pub(super) width: usize,
    /// Unless the function is a count, the weight comes first.
    pub(super) members: Vec<Case<Vec<Value>>>,
    /// The variables up to this number are bound outside the aggregate.
    pub(super) outside: usize,
}

impl Set {
    /// Whether some member passes `test`.
    fn any(&self, mut test: impl FnMut(&[Value]) -> Smt) -> Smt {
        smt::or(
            self.members
                .iter()
                .map(|member| member.closed(false, Ht::rigid(test(&member.value))).there),
        )
    }

    fn is_listed(&self) -> bool {
        self.members.len() <= MOST_LISTED
            && self.members.iter().all(|member| member.variables.is_empty())
    }
}

impl Encoder<'_> {
    pub(super) fn satisfies(
        &mut self,
        set: &Set,
        relation: Relation,
        bound: &Value,
    ) -> Outcome<Smt> {
        let formula = match relation {
            Relation::GreaterEqual | Relation::Greater => self.reaches(set, relation, bound),
            Relation::Equal => {
                let at_most = self.satisfies(set, Relation::LessEqual, bound)?;
                smt::and([self.reaches(set, Relation::GreaterEqual, bound), at_most])
            }
            _ => smt::not(&self.satisfies(set, relation.negated(), bound)?),
        };
        self.spend(formula.len()).map(|()| formula)
    }

    /// `relation` is `>` or `>=`.
    fn reaches(&mut self, set: &Set, relation: Relation, bound: &Value) -> Smt {
        let mut extreme = |of_empty_set: &str, relation| {
            let without_any =
                self.vocabulary.compare(&Value::Any(of_empty_set.to_owned()), relation, bound);
            smt::or([
                without_any,
                set.any(|tuple| self.vocabulary.compare(&tuple[0], relation, bound)),
            ])
        };
        let least = match bound {
            Value::Number(number) => number.checked_add(i32::from(relation == Relation::Greater)),
            _ => None,
        };
        let total = match (set.function, least) {
            (AggregateFunction::Max, _) => return extreme("inf", relation),
            (AggregateFunction::Min, _) => return smt::not(&extreme("sup", relation.negated())),
            _ if set.is_listed() => self.listed_total(set),
            (AggregateFunction::Count, Some(least @ ..=LARGEST_COUNT)) => {
                return self.distinct(least, set.width, |this, tuple| this.contains(set, tuple));
            }
            _ => self.unknown_total(set),
        };
        self.vocabulary.compare(&Value::Integer(total), relation, bound)
    }

    fn contains(&mut self, set: &Set, tuple: &[Value]) -> Smt {
        set.any(|member| smt::and([counts(set, member), self.vocabulary.all_equal(member, tuple)]))
    }

    /// Whether `count` different tuples pass `test`.
    fn distinct(
        &mut self,
        count: i32,
        width: usize,
        mut test: impl FnMut(&mut Self, &[Value]) -> Smt,
    ) -> Smt {
        let tuples: Vec<_> = (0..count).map(|_| self.fresh_tuple(width)).collect();
        let mut conditions = Vec::new();
        for (position, (_, tuple)) in tuples.iter().enumerate() {
            conditions.push(test(self, tuple));
            conditions.extend(
                tuples[..position]
                    .iter()
                    .map(|it| smt::not(&self.vocabulary.all_equal(&it.1, tuple))),
            );
        }
        smt::quantified(
            false,
            &Vec::from_iter(tuples.into_iter().flat_map(|it| it.0)),
            smt::and(conditions),
        )
    }

    fn listed_total(&mut self, set: &Set) -> Smt {
        let holds = |member: &Case<Vec<Value>>| smt::and(member.guards.iter().cloned());
        let mut terms = vec!["0".to_owned(); 2];
        for (position, member) in set.members.iter().enumerate() {
            let earlier = set.members[..position].iter();
            let repeats = earlier.map(|it| {
                smt::and([self.vocabulary.all_equal(&it.value, &member.value), holds(it)])
            });
            let is_new =
                smt::and([holds(member), counts(set, &member.value), smt::not(&smt::or(repeats))]);
            terms.push(format!("(ite {is_new} {} 0)", weight(set, &member.value)));
        }
        apply("+", &terms)
    }

    fn unknown_total(&mut self, set: &Set) -> Smt {
        let (columns, tuple) = self.fresh_tuple(set.width);
        let contains = self.contains(set, &tuple);
        let is_outer =
            |token: &&str| smt::serial(token).is_some_and(|number| number <= set.outside);
        let parameters: IndexSet<_> =
            smt::tokens(&contains).filter(is_outer).map(str::to_owned).collect();
        let parameters = Vec::from_iter(parameters);
        let members = self.vocabulary.define(&[&parameters[..], &columns].concat(), &contains);

        let (is_count, total) =
            (set.function == AggregateFunction::Count, apply(OWN_NAME, &parameters));
        let mut facts = Vec::new();
        for count in (0..=2).filter(|_| is_count) {
            let that_many = self.distinct(count, set.width, |this, tuple| {
                apply(&members, &[&parameters[..], &this.vocabulary.spell_all(tuple)].concat())
            });
            facts.push(format!("(= (>= {total} {count}) {that_many})"));
        }
        facts.extend(
            (set.function == AggregateFunction::SumPlus).then(|| format!("(>= {total} 0)")),
        );
        let declaration = Vocabulary::declaration(&members, &sorts_of(&parameters), "Int");
        let declaration =
            format!("{declaration}\n{}", smt::axiom(&parameters, &total, &smt::and(facts)));
        let symbol = Symbol {
            approximates: Some(if is_count {
                "a count with a large or variable bound"
            } else {
                "`#sum`"
            }),
            total: Some(Total {
                is_count,
                parameters: parameters.clone(),
                members,
                width: set.width,
            }),
        };
        apply(&self.vocabulary.add(&declaration, symbol), &parameters)
    }
}

fn weight(set: &Set, tuple: &[Value]) -> Smt {
    match set.function {
        AggregateFunction::Count => "1".to_owned(),
        _ => tuple[0].as_integer().unwrap_or_default().1,
    }
}

/// Whether `tuple` changes the total.
fn counts(set: &Set, tuple: &[Value]) -> Smt {
    match set.function {
        AggregateFunction::Sum => format!("(not (= {} 0))", weight(set, tuple)),
        AggregateFunction::SumPlus => format!("(> {} 0)", weight(set, tuple)),
        _ => truth(true),
    }
}
