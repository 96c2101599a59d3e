//! An aggregate, after Ferraris: it holds here if both the tuples that hold here and those that hold there satisfy it.

use indexmap::IndexSet;

use super::encoder::{Case, Encoder, Inexpressible, Outcome, Range};
use super::formulas::Position;
use super::smt::{self, Ht, Smt, truth};
use super::totals::Set;
use super::values::Value;
use crate::ir::{AggregateFunction, Expr, ExprId, Predicate, Relation, TermId};
use crate::semantics::inside;

/// What sets tuples apart besides their values: their length, or the sign and the predicate of their literal.
type Family = (usize, Option<Predicate>);

/// A tuple, and when it is in the set.
type Member = Case<(Family, Vec<Value>, Ht)>;

/// The tuple, the literal and the condition of `element`. In a head, a lone literal after the tuple is chosen.
pub(super) fn parts_of(element: Expr<'_>, chooses: bool) -> (&[TermId], Option<ExprId>, &[ExprId]) {
    match element {
        Expr::Element { tuple, literal: None, condition: [rest @ .., last] } if chooses => {
            (tuple, Some(*last), rest)
        }
        Expr::Element { tuple, literal, condition } => (tuple, literal, condition),
        _ => (&[], None, &[]),
    }
}

impl Encoder<'_> {
    pub(super) fn aggregate(
        &mut self,
        leaf: ExprId,
        negations: u8,
        position: Position,
    ) -> Outcome<Ht> {
        let view @ Expr::Aggregate { left, function, elements, right } = self.cx.get(leaf) else {
            return Err(Inexpressible("a malformed aggregate"));
        };
        let (is_head, outside) = (position == Position::Head, self.variables);
        let chooses = is_head && negations == 0;
        let (mut members, mut choices) = (Vec::new(), Vec::new());
        for &element in elements {
            self.element(element, function, chooses.then_some(&mut choices), &mut members)?;
        }
        let [here, there] = sets(function, &members, outside);
        let mut cases = Vec::new();
        for bounds in self.known_tuples(&Vec::from_iter(view.terms()))? {
            let left = left.map(|bound| converse(bound.0));
            let guards: Vec<_> =
                left.into_iter().chain(right.map(|bound| bound.0)).zip(&bounds.value).collect();
            let mut within = |set: &Set| {
                let each =
                    guards.iter().map(|&(relation, bound)| self.satisfies(set, relation, bound));
                each.collect::<Outcome<Vec<_>>>().map(smt::and)
            };
            let there = within(&there)?;
            let within = match (chooses, negations) {
                (false, 0) => Ht { here: within(&here)?, there }.persistent(),
                _ => Ht::rigid(there).negated(negations),
            };
            let case = Ht::junction(true, choices.iter().cloned().chain([within]));
            self.spend(case.here.len())?;
            cases.push(bounds.closed(is_head, case));
        }
        Ok(Ht::junction(is_head, cases))
    }

    /// Adds the tuples of `element`, and in a head its choices.
    fn element(
        &mut self,
        element: ExprId,
        function: AggregateFunction,
        mut choices: Option<&mut Vec<Ht>>,
        members: &mut Vec<Member>,
    ) -> Outcome {
        let view = self.cx.get(element);
        let (terms, literal, condition) = parts_of(view, choices.is_some());
        let local = self.unassigned(inside(self.cx, view));
        self.for_each(&local, Range::of(condition), &mut |this, scope| {
            for tuple in this.weighted(function, terms)? {
                let (both, family) = (scope.beside(&tuple, ()), (terms.len(), None));
                let (negations, core) = this.cx.peel(literal.unwrap_or(this.cx.top()));
                if this.cx.atoms_of(core).next().is_none() {
                    if function == AggregateFunction::Braces {
                        return Err(Inexpressible("anything but an atom between bare braces"));
                    }
                    let holds =
                        scope.value.clone().and(this.formula(core, negations, Position::Body)?);
                    members.push(both.with((family, tuple.value, holds)));
                    continue;
                }
                for mut atom in this.atoms(core)? {
                    if negations == 0 {
                        atom.variables.append(&mut atom.blanks);
                    }
                    let holds = this.holds(&atom).negated(negations);
                    let all = both.beside(&atom, ());
                    if let Some(choices) = choices.as_mut().filter(|_| negations == 0) {
                        let here = smt::implies(
                            &smt::and([scope.value.here.clone(), holds.there.clone()]),
                            &holds.here,
                        );
                        choices.push(all.closed(true, Ht { here, there: truth(true) }));
                    }
                    let (family, key) = match function {
                        AggregateFunction::Braces if !atom.blanks.is_empty() => {
                            return Err(Inexpressible("`_` under `not` between bare braces"));
                        }
                        AggregateFunction::Braces => {
                            ((negations.into(), Some(atom.value.0)), atom.value.1)
                        }
                        _ => (family, tuple.value.clone()),
                    };
                    this.spend(scope.value.here.len())?;
                    members.push(all.with((family, key, scope.value.clone().and(holds))));
                }
            }
            Ok(())
        })
    }

    /// The values of a tuple that `function` does not ignore.
    fn weighted(
        &mut self,
        function: AggregateFunction,
        terms: &[TermId],
    ) -> Outcome<Vec<Case<Vec<Value>>>> {
        let mut tuples = self.known_tuples(terms)?;
        tuples.retain_mut(|tuple| match function {
            AggregateFunction::Braces | AggregateFunction::Count => true,
            AggregateFunction::Min | AggregateFunction::Max => !terms.is_empty(),
            AggregateFunction::Sum | AggregateFunction::SumPlus => {
                let weight = tuple.value.first().and_then(Value::as_integer);
                weight.map(|(is_integer, _)| tuple.guards.push(is_integer)).is_some()
            }
        });
        Ok(tuples)
    }
}

/// `relation` with its sides swapped.
fn converse(relation: Relation) -> Relation {
    match relation {
        Relation::Less => Relation::Greater,
        Relation::LessEqual => Relation::GreaterEqual,
        Relation::Greater => Relation::Less,
        Relation::GreaterEqual => Relation::LessEqual,
        symmetric => symmetric,
    }
}

/// The set in each world, with tuples of one width and without columns that tell no two apart.
/// So `{ p(X) }`, `#count{ X : p(X) }` and `#sum{ 1,X : p(X) }` come out the same.
fn sets(function: AggregateFunction, members: &[Member], outside: usize) -> [Set; 2] {
    use AggregateFunction::{Braces, Count, Sum, SumPlus};
    let weighs_one = |member: &Member| member.value.1.first() == Some(&Value::Number(1));
    let function = match function {
        Braces => Count,
        Sum | SumPlus if members.iter().all(weighs_one) => Count,
        other => other,
    };
    let families: IndexSet<_> = members.iter().map(|member| member.value.0).collect();
    let width = members.iter().map(|member| member.value.1.len()).max().unwrap_or(0);
    let padded = |member: &Member| {
        let (family, mut values, _) = member.value.clone();
        values.resize(width, Value::Number(0));
        values.push(Value::Number(families.get_index_of(&family).unwrap_or(0) as i32));
        values
    };
    let tuples: Vec<_> = members.iter().map(padded).collect();
    let is_kept = |&column: &usize| {
        let varies = |tuple: &Vec<Value>| {
            tuple[column] != tuples[0][column] || is_local(&tuple[column], outside)
        };
        (column == 0 && function != Count) || tuples.iter().any(varies)
    };
    let columns: Vec<_> = (0..=width).filter(is_kept).collect();
    let set = |world: fn(&Ht) -> &Smt| {
        let member = |(member, tuple): (&Member, &Vec<Value>)| {
            let mut case =
                member.with(columns.iter().map(|&column| tuple[column].clone()).collect());
            case.guards.push(world(&member.value.2).clone());
            case
        };
        Set {
            function,
            width: columns.len(),
            members: members.iter().zip(&tuples).map(member).collect(),
            outside,
        }
    };
    [set(|holds| &holds.here), set(|holds| &holds.there)]
}

fn is_local(value: &Value, outside: usize) -> bool {
    match value {
        Value::Number(_) => false,
        Value::Integer(text) | Value::Any(text) => {
            smt::tokens(text).any(|it| smt::serial(it) > Some(outside))
        }
        Value::Applied(_, arguments) => {
            arguments.iter().any(|argument| is_local(argument, outside))
        }
    }
}
