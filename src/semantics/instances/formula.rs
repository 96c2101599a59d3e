//! The instances of one rule.
//!
//! A negation moves in through `∧` and `∨` to the leaves. There a term stands for some of its values in a body, and for each
//! in a head.

use std::collections::BTreeMap;

use super::aggregate::GroundAggregate;
use super::branches::branches;
use super::junction::junction;
use super::ranges::{Possible, Ranges, term_of};
use super::scopes::{inside, outer_variables};
use super::values::{Assignment, Evaluator, Outcome, fits, holds};
use crate::ir::{AggregateFunction, Context, Expr, ExprId, Label, RuleId, TermId};
use crate::semantics::SemanticsError;

#[derive(Clone, Copy, PartialEq)]
enum Position {
    Head,
    Body,
}

use Position::{Body, Head};

pub(super) struct Instances<'a, 'c> {
    evaluator: &'a mut Evaluator<'c>,
    possible: &'a Possible,
    ranges: &'a Ranges,
    assignment: Assignment,
    /// If it is there, all that could hold is taken to, and this collects the atoms of the heads.
    derivable: Option<Vec<TermId>>,
    /// The variables of the literals that were met.
    variables: BTreeMap<ExprId, Vec<TermId>>,
}

fn negated(cx: &Context, negations: u8, formula: ExprId) -> ExprId {
    let formula = cx.negate_times(negations, formula);
    cx.truth_value(formula).map_or(formula, |value| if value { cx.top() } else { cx.bottom() })
}

impl<'a, 'c> Instances<'a, 'c> {
    pub(super) fn new(
        evaluator: &'a mut Evaluator<'c>,
        possible: &'a Possible,
        ranges: &'a Ranges,
    ) -> Self {
        let (assignment, variables) = Default::default();
        Self { evaluator, possible, ranges, assignment, derivable: None, variables }
    }

    pub(super) fn derivable(mut self, rule: RuleId) -> Outcome<Vec<TermId>> {
        self.derivable = Some(Vec::new());
        self.of(rule)?;
        Ok(self.derivable.unwrap_or_default())
    }

    pub(super) fn of(&mut self, rule: RuleId) -> Outcome<Vec<RuleId>> {
        let rule = self.evaluator.cx.get(rule);
        let (head, body) = (rule.head().to_vec(), rule.body().to_vec());
        let variables = outer_variables(self.evaluator.cx, [&body[..], &head].concat());
        let mut rules = Vec::new();
        self.for_each(&variables, &body, &mut |this, body| {
            let head = this.junction_of(false, &head, 0, Head)?;
            let cx = &mut *this.evaluator.cx;
            if head != cx.top() {
                let (head, body) =
                    ((head != cx.bottom()).then_some(head), (body != cx.top()).then_some(body));
                rules.push(cx.rule(head.as_slice(), body.as_slice()));
            }
            Ok(cx.check_limits()?)
        })?;
        Ok(rules)
    }

    /// Gives `visit` each instance of `condition` over `variables` that is not false.
    fn for_each(
        &mut self,
        variables: &[TermId],
        condition: &[ExprId],
        visit: &mut dyn FnMut(&mut Self, ExprId) -> Outcome,
    ) -> Outcome {
        self.evaluator.spend(1)?;
        let Some((&variable, rest)) = variables.split_first() else {
            let condition = self.junction_of(true, condition, 0, Body)?;
            return if condition == self.evaluator.cx.bottom() {
                Ok(())
            } else {
                visit(self, condition)
            };
        };
        // A literal that is false already saves trying the other variables.
        let cx = &*self.evaluator.cx;
        let is_settled = |&literal: &ExprId| {
            let own =
                self.variables.entry(literal).or_insert_with(|| outer_variables(cx, [literal]));
            own.contains(&variable) && !own.iter().any(|other| rest.contains(other))
        };
        let literals =
            condition.iter().copied().filter(|&it| !rest.is_empty() && cx.is_literal(it));
        let settled: Vec<_> = literals.filter(is_settled).collect();
        for &value in &self.ranges[&variable] {
            self.assignment.push((variable, value));
            if self.junction_of(true, &settled, 0, Body)? != self.evaluator.cx.bottom() {
                self.for_each(rest, condition, visit)?;
            }
            self.assignment.pop();
        }
        Ok(())
    }

    /// The conjunction or the disjunction of what `make` gives for each instance of `condition`.
    fn over(
        &mut self,
        is_and: bool,
        variables: &[TermId],
        condition: &[ExprId],
        mut make: impl FnMut(&mut Self, ExprId) -> Outcome<ExprId>,
    ) -> Outcome<ExprId> {
        let mut operands = Vec::new();
        self.for_each(variables, condition, &mut |this, condition| {
            make(this, condition).map(|operand| operands.push(operand))
        })?;
        Ok(junction(self.evaluator.cx, is_and, operands))
    }

    fn unassigned(&self, mut variables: Vec<TermId>) -> Vec<TermId> {
        variables.retain(|&variable| self.assignment.iter().all(|entry| entry.0 != variable));
        variables
    }

    fn junction_of(
        &mut self,
        is_and: bool,
        exprs: &[ExprId],
        negations: u8,
        position: Position,
    ) -> Outcome<ExprId> {
        let mut operands = Vec::with_capacity(exprs.len());
        for &expr in exprs {
            operands.push(self.formula(expr, negations, position)?);
        }
        Ok(junction(self.evaluator.cx, is_and, operands))
    }

    fn formula(&mut self, expr: ExprId, negations: u8, position: Position) -> Outcome<ExprId> {
        self.evaluator.spend(1)?;
        let cx = &mut *self.evaluator.cx;
        let (negations, core) = cx.peel(cx.negate_times(negations, expr));
        let operands: Vec<_> = cx.get(core).operands().collect();
        let is_monotone = matches!(cx.get(core), Expr::Comparison(..))
            || (negations == 0
                && (position == Head
                    || !matches!(
                        cx.get(core),
                        Expr::Implies(..)
                            | Expr::Iff(..)
                            | Expr::Forall(..)
                            | Expr::Conditional(..)
                            | Expr::Aggregate { .. }
                    )));
        match cx.get(core) {
            _ if self.derivable.is_some() && !is_monotone => Ok(cx.top()),
            Expr::True | Expr::False => Ok(negated(cx, negations, core)),
            Expr::Atom(_) | Expr::Pattern(_) => self.atom(core, negations, position),
            Expr::Comparison(..) => self.comparison(core, negations, position),
            Expr::And(_) => self.junction_of(negations != 1, &operands, negations, position),
            Expr::Or(_) => self.junction_of(negations == 1, &operands, negations, position),
            Expr::Iff(left, right) => {
                let both = [cx.implies(left, right), cx.implies(right, left)];
                self.junction_of(negations != 1, &both, negations, position)
            }
            Expr::Implies(premise, conclusion) => {
                self.universal(&[], &[premise], conclusion, negations, position)
            }
            Expr::Exists(..) if position == Head && negations == 0 => {
                Err(SemanticsError::Uncovered("`exists` in a head"))
            }
            Expr::Exists(variables, _) => {
                let variables = variables.to_vec();
                let some = self.over(false, &variables, &operands, |_, witness| Ok(witness))?;
                Ok(negated(self.evaluator.cx, negations, some))
            }
            Expr::Forall(variables, inner) => {
                let (variables, premise, conclusion) = match cx.get(inner) {
                    Expr::Implies(premise, conclusion) => {
                        (variables.to_vec(), vec![premise], conclusion)
                    }
                    _ => (variables.to_vec(), Vec::new(), inner),
                };
                self.universal(&variables, &premise, conclusion, negations, position)
            }
            Expr::Conditional(..) => {
                self.conditional(core, operands[0], &operands[1..], negations, position)
            }
            Expr::Aggregate { .. } => self.aggregate(core, negations, position),
            _ => Err(SemanticsError::Uncovered("theory atoms")),
        }
    }

    /// `premise`, which is ground, implies `conclusion`.
    fn implication(
        &mut self,
        premise: ExprId,
        conclusion: ExprId,
        position: Position,
    ) -> Outcome<ExprId> {
        let (conclusion, cx) = (self.formula(conclusion, 0, position)?, &mut *self.evaluator.cx);
        Ok(if premise == cx.top() || conclusion == cx.top() {
            conclusion
        } else {
            cx.implies(premise, conclusion)
        })
    }

    fn universal(
        &mut self,
        variables: &[TermId],
        premise: &[ExprId],
        conclusion: ExprId,
        negations: u8,
        position: Position,
    ) -> Outcome<ExprId> {
        let position = if negations == 0 { position } else { Body };
        let all = self.over(true, variables, premise, |this, premise| {
            this.implication(premise, conclusion, position)
        })?;
        Ok(negated(self.evaluator.cx, negations, all))
    }

    fn conditional(
        &mut self,
        whole: ExprId,
        literal: ExprId,
        condition: &[ExprId],
        negations: u8,
        position: Position,
    ) -> Outcome<ExprId> {
        let mut local = self.unassigned(inside(self.evaluator.cx, self.evaluator.cx.get(whole)));
        if position == Head && negations == 0 {
            return self.conditional_disjunct(literal, condition, local);
        }
        let universal =
            self.unassigned(outer_variables(self.evaluator.cx, condition.iter().copied()));
        local.retain(|variable| !universal.contains(variable));
        let conclusion = self.evaluator.cx.expr(Expr::Exists(&local, literal))?;
        self.universal(&universal, condition, conclusion, negations, Body)
    }

    /// As in clingo, the instances that agree on the variables of `literal` make one disjunct.
    fn conditional_disjunct(
        &mut self,
        literal: ExprId,
        condition: &[ExprId],
        local: Vec<TermId>,
    ) -> Outcome<ExprId> {
        let of_literal = outer_variables(self.evaluator.cx, [literal]);
        let (shared, own): (Vec<_>, Vec<_>) =
            local.into_iter().partition(|variable| of_literal.contains(variable));
        let (condition, mut disjuncts) =
            (self.evaluator.cx.and(condition.iter().copied()), Vec::new());
        for branch in branches(self.evaluator, condition)? {
            let some = self.evaluator.cx.expr(Expr::Exists(&own, branch))?;
            disjuncts.push(self.over(false, &shared, &[some], |this, condition| {
                let both = vec![
                    this.implication(condition, literal, Head)?,
                    negated(this.evaluator.cx, 2, condition),
                ];
                Ok(junction(this.evaluator.cx, true, both))
            })?);
        }
        Ok(junction(self.evaluator.cx, false, disjuncts))
    }

    fn atom(&mut self, leaf: ExprId, negations: u8, position: Position) -> Outcome<ExprId> {
        let atoms = self.atoms(leaf)?;
        if let (Some(derivable), Head) = (&mut self.derivable, position) {
            derivable.extend(atoms.iter().filter(|&&atom| self.evaluator.cx.is_value(atom)));
        }
        let literals =
            atoms.into_iter().map(|atom| self.literal(atom, negations)).collect::<Outcome<_>>()?;
        Ok(junction(self.evaluator.cx, position == Head, literals))
    }

    fn atoms(&mut self, leaf: ExprId) -> Outcome<Vec<TermId>> {
        term_of(self.evaluator.cx, leaf)?
            .map_or(Ok(Vec::new()), |atom| self.evaluator.atoms(atom, &self.assignment))
    }

    /// The possible atoms that `atom` fits, which may hold `_`.
    fn fitting(&self, atom: TermId) -> Vec<TermId> {
        let cx = &*self.evaluator.cx;
        match cx.is_value(atom) {
            true => self.possible.contains(atom).then_some(atom).into_iter().collect(),
            false => self
                .possible
                .like(cx, atom)
                .iter()
                .copied()
                .filter(|&other| fits(cx, atom, other))
                .collect(),
        }
    }

    fn literal(&mut self, atom: TermId, negations: u8) -> Outcome<ExprId> {
        let mut disjuncts = Vec::new();
        for atom in self.fitting(atom) {
            let cx = &mut *self.evaluator.cx;
            let is_label = cx
                .get(atom)
                .as_function()
                .is_some_and(|(name, arguments)| !arguments.is_empty() && Label::is_name(name));
            let atom = cx.atom_of_term(atom)?;
            disjuncts.push(if self.derivable.is_some() {
                cx.top()
            } else if is_label {
                cx.label(atom).into()
            } else {
                atom.into()
            });
        }
        let some = junction(self.evaluator.cx, false, disjuncts);
        Ok(negated(self.evaluator.cx, negations, some))
    }

    fn comparison(&mut self, leaf: ExprId, negations: u8, position: Position) -> Outcome<ExprId> {
        let view @ Expr::Comparison(_, links) = self.evaluator.cx.get(leaf) else {
            return Ok(leaf);
        };
        let terms: Vec<_> = view.terms().collect();
        let relations: Vec<_> = links.iter().map(|link| link.0).collect();
        let (evaluator, assignment) = (&mut *self.evaluator, &self.assignment);
        // A head is true where its negation in the body is false.
        let is_true = match (position, negations) {
            (Body, 1) => evaluator.violates(&terms, &relations, assignment)?,
            (Body, _) => evaluator.satisfies(&terms, &relations, assignment)?,
            (Head, 1) => !evaluator.satisfies(&terms, &relations, assignment)?,
            (Head, _) => !evaluator.violates(&terms, &relations, assignment)?,
        };
        Ok(if is_true { evaluator.cx.top() } else { evaluator.cx.bottom() })
    }

    fn aggregate(&mut self, leaf: ExprId, negations: u8, position: Position) -> Outcome<ExprId> {
        let view @ Expr::Aggregate { left, function, elements, right } =
            self.evaluator.cx.get(leaf)
        else {
            return Ok(leaf);
        };
        let (bounds, chooses): (Vec<_>, _) =
            (view.terms().collect(), position == Head && negations == 0);
        let (mut tuples, mut choices) = (BTreeMap::new(), Vec::new());
        for (number, element) in Vec::from(elements).into_iter().enumerate() {
            self.element(element, number, function, chooses.then_some(&mut choices), &mut tuples)?;
        }
        let member = |((_, tuple), ways): ((_, Vec<TermId>), _)| {
            (tuple.first().copied(), junction(self.evaluator.cx, false, ways))
        };
        let mut tuples: Vec<_> = tuples.into_iter().map(member).collect();
        tuples.retain(|tuple| tuple.1 != self.evaluator.cx.bottom());
        let (aggregate, mut cases) = (GroundAggregate { function, tuples }, Vec::new());
        for values in self.evaluator.tuples(&bounds, &self.assignment)? {
            let cx = &mut *self.evaluator.cx;
            let within = match values[..] {
                [first, ..] if self.derivable.is_none() => aggregate.formula(
                    cx,
                    left.map(|bound| (bound.0, first)),
                    right.map(|bound| (bound.0, values[values.len() - 1])),
                )?,
                _ => cx.top(),
            };
            let within = negated(cx, if chooses { 2 } else { negations }, within);
            cases.push(junction(cx, true, [&choices[..], &[within]].concat()));
            self.evaluator.spend(aggregate.work())?;
        }
        Ok(junction(self.evaluator.cx, position == Head, cases))
    }

    /// Adds the tuples of `element`, each with a formula that puts it in the set; and in a head, its choices.
    fn element(
        &mut self,
        element: ExprId,
        number: usize,
        function: AggregateFunction,
        mut choices: Option<&mut Vec<ExprId>>,
        tuples: &mut Tuples,
    ) -> Outcome {
        let view @ Expr::Element { tuple, mut literal, condition } = self.evaluator.cx.get(element)
        else {
            return Err(SemanticsError::Uncovered("a malformed aggregate"));
        };
        let (tuple, mut condition, local) =
            (tuple.to_vec(), condition.to_vec(), self.unassigned(inside(self.evaluator.cx, view)));
        if choices.is_some() && literal.is_none() {
            literal = condition.pop();
        }
        self.for_each(&local, &condition, &mut |this, condition| {
            let mut values = this.evaluator.tuples(&tuple, &this.assignment)?;
            // A tuple that clingo ignores takes its choice with it.
            values.retain(|tuple| match function {
                AggregateFunction::Braces | AggregateFunction::Count => true,
                AggregateFunction::Min | AggregateFunction::Max => !tuple.is_empty(),
                AggregateFunction::Sum | AggregateFunction::SumPlus => tuple
                    .first()
                    .is_some_and(|&weight| this.evaluator.cx.get(weight).as_number().is_some()),
            });
            if values.is_empty() {
                return Ok(());
            }
            for (key, literal) in literal
                .map_or(Ok(vec![(Default::default(), this.evaluator.cx.top())]), |literal| {
                    this.counted(literal, number, choices.is_some())
                })?
            {
                let cx = &mut *this.evaluator.cx;
                if let Some(choices) = choices.as_mut().filter(|_| literal.as_atom().is_some()) {
                    let either = cx.or([literal, cx.negate(literal)]);
                    choices.push(if condition == cx.top() {
                        either
                    } else {
                        cx.implies(condition, either)
                    });
                }
                let way = junction(cx, true, vec![condition, literal]);
                let keys = if function == AggregateFunction::Braces {
                    vec![key]
                } else {
                    values.iter().map(|tuple| (0, tuple.clone())).collect()
                };
                keys.into_iter().for_each(|key| tuples.entry(key).or_default().push(way));
            }
            Ok(())
        })
    }

    /// The instances of the literal of an element, each with what tells it apart between bare braces.
    fn counted(
        &mut self,
        literal: ExprId,
        number: usize,
        is_chosen: bool,
    ) -> Outcome<Vec<(Key, ExprId)>> {
        let (negations, core) = self.evaluator.cx.peel(literal);
        let Some(atom) = term_of(self.evaluator.cx, core)? else {
            let terms: Vec<_> = self.evaluator.cx.get(core).terms().collect();
            let tuples = self.evaluator.tuples(&terms, &self.assignment)?;
            let (Expr::Comparison(_, links), [_, _, ..]) =
                (self.evaluator.cx.get(core), &tuples[..])
            else {
                return Ok(vec![((3 + number, tuples.concat()), self.formula(literal, 0, Body)?)]);
            };
            // Each choice of values counts.
            let cx = &*self.evaluator.cx;
            let is_true = |values: &Vec<TermId>| {
                let mut pairs = values.windows(2).zip(links);
                pairs.all(|(pair, link)| holds(cx, pair[0], link.0, pair[1])) != (negations == 1)
            };
            return Ok(tuples
                .into_iter()
                .filter(is_true)
                .map(|values| ((3 + number, values), cx.top()))
                .collect());
        };
        let mut atoms = self.evaluator.atoms(atom, &self.assignment)?;
        if let Some(derivable) = self.derivable.as_mut().filter(|_| is_chosen && negations == 0) {
            derivable.extend(&atoms);
        }
        if negations == 0 {
            atoms = atoms.into_iter().flat_map(|atom| self.fitting(atom)).collect();
        }
        atoms
            .into_iter()
            .map(|atom| Ok(((usize::from(negations), vec![atom]), self.literal(atom, negations)?)))
            .collect()
    }
}

type Key = (usize, Vec<TermId>);
type Tuples = BTreeMap<Key, Vec<ExprId>>;
