//! The state in which one program is encoded, and the ranges of its variables.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::smt::{self, Ht, Smt};
use super::values::Value;
use super::vocabulary::Vocabulary;
use crate::analysis::conjuncts;
use crate::ir::{Context, Expr, ExprId, Features, Operator, Predicate, Relation, Term, TermId};

/// The construct that keeps a program from being encoded.
#[derive(Clone, Copy, Debug)]
pub(super) struct Inexpressible(pub(super) &'static str);

pub(super) type Outcome<T = ()> = Result<T, Inexpressible>;

pub(super) const TOO_LARGE: Inexpressible = Inexpressible("a rule or a program of this size");

/// The encoder recurses on variables.
const MOST_VARIABLES: usize = 64;
/// In bytes of text, those that are copied into a larger formula counted again.
const MOST_WORK: usize = 1 << 27;

pub(super) struct Encoder<'a> {
    pub(super) cx: &'a Context,
    pub(super) vocabulary: &'a mut Vocabulary,
    /// The term that each `#const` gives its name.
    pub(super) constants: BTreeMap<&'a str, TermId>,
    /// The names that may be given any value.
    pub(super) parameters: &'a [TermId],
    /// The symbols for each predicate.
    pub(super) meanings: HashMap<Predicate, Ht>,
    /// A later entry hides an earlier one.
    pub(super) assignment: Vec<(TermId, Value)>,
    /// By how much the intervals that were written out have multiplied the current rule.
    pub(super) copies: usize,
    pub(super) variables: usize,
    pub(super) work: usize,
}

/// One way to read a term or to give values to variables: `value`, for each choice of `variables` that passes `guards`.
#[derive(Clone, Debug)]
pub(super) struct Case<T> {
    pub(super) variables: Vec<Smt>,
    /// The variables that stand for `_`.
    pub(super) blanks: Vec<Smt>,
    pub(super) guards: Vec<Smt>,
    pub(super) value: T,
}

impl<T> Case<T> {
    pub(super) fn only(value: T) -> Self {
        Self { variables: Vec::new(), blanks: Vec::new(), guards: Vec::new(), value }
    }

    pub(super) fn with<U>(&self, value: U) -> Case<U> {
        let Self { variables, blanks, guards, .. } = self;
        Case { variables: variables.clone(), blanks: blanks.clone(), guards: guards.clone(), value }
    }

    /// Both this case and `other`.
    pub(super) fn beside<U, V>(&self, other: &Case<U>, value: V) -> Case<V> {
        Case {
            variables: [&self.variables[..], &other.variables].concat(),
            blanks: [&self.blanks[..], &other.blanks].concat(),
            guards: [&self.guards[..], &other.guards].concat(),
            value,
        }
    }

    /// `formula` holds for every choice, or for some.
    pub(super) fn closed(&self, is_forall: bool, formula: Ht) -> Ht {
        let guard = Ht::rigid(smt::and(self.guards.iter().cloned()));
        let guarded = if is_forall { guard.entails(&formula) } else { guard.and(formula) };
        guarded.quantified(is_forall, &self.variables)
    }
}

/// What must hold of some variables.
#[derive(Clone, Copy)]
pub(super) struct Range<'a> {
    pub(super) condition: &'a [ExprId],
    /// Atoms without whose values an instance says nothing.
    pub(super) head: &'a [ExprId],
}

impl<'a> Range<'a> {
    pub(super) fn of(condition: &'a [ExprId]) -> Self {
        Self { condition, head: &[] }
    }
}

type Visit<'v, 'a> = &'v mut dyn FnMut(&mut Encoder<'a>, Case<Ht>) -> Outcome;

impl<'a> Encoder<'a> {
    pub(super) fn spend(&mut self, bytes: usize) -> Outcome {
        self.work = self.work.saturating_add(bytes);
        if self.work > MOST_WORK { Err(TOO_LARGE) } else { Ok(()) }
    }

    pub(super) fn fresh(&mut self, is_integer: bool) -> Smt {
        self.variables += 1;
        format!("?{}{}", if is_integer { 'i' } else { 'v' }, self.variables)
    }

    pub(super) fn fresh_tuple(&mut self, width: usize) -> (Vec<Smt>, Vec<Value>) {
        (0..width).map(|_| self.fresh(false)).map(|it| (it.clone(), Value::Any(it))).unzip()
    }

    pub(super) fn unassigned(&self, mut variables: Vec<TermId>) -> Vec<TermId> {
        variables.retain(|&variable| self.assignment.iter().all(|entry| entry.0 != variable));
        variables
    }

    /// What `make` gives for the condition holds for all values of `variables`, or for some.
    pub(super) fn over(
        &mut self,
        is_forall: bool,
        variables: &[TermId],
        range: Range<'_>,
        mut make: impl FnMut(&mut Self, Ht) -> Outcome<Ht>,
    ) -> Outcome<Ht> {
        let mut operands = Vec::new();
        self.for_each(variables, range, &mut |this, case| {
            operands.push(case.closed(is_forall, make(this, case.value.clone())?));
            Ok(())
        })?;
        Ok(Ht::junction(is_forall, operands))
    }

    /// Gives `visit` the condition for each case of `variables`, while they have the values of that case.
    pub(super) fn for_each(
        &mut self,
        variables: &[TermId],
        range: Range<'_>,
        visit: Visit<'_, 'a>,
    ) -> Outcome {
        if self.assignment.len() + variables.len() > MOST_VARIABLES {
            return Err(TOO_LARGE);
        }
        let condition: Vec<_> = conjuncts(self.cx, range.condition).collect();
        self.assign(variables, Range { condition: &condition, ..range }, Case::only(()), visit)
    }

    /// A variable that an equation defines is replaced, which spares z3 a quantifier over arithmetic.
    fn assign(
        &mut self,
        open: &[TermId],
        range: Range<'_>,
        so_far: Case<()>,
        visit: Visit<'_, 'a>,
    ) -> Outcome {
        let Some(&first) = open.first() else {
            let condition = self.body(range.condition)?;
            return visit(self, so_far.with(condition));
        };
        let equations: Vec<_> = equations(self.cx, range.condition).collect();
        let is_known = |term| {
            self.cx
                .variables_in([term])
                .all(|it| !open.contains(&it) && self.cx.get(it) != Term::Anonymous)
        };
        let (variable, cases) =
            match equations.iter().find(|it| open.contains(&it.0) && is_known(it.1)) {
                Some(&(variable, term)) => (variable, self.cases(term)?),
                None => {
                    let is_free =
                        |variable: &&TermId| equations.iter().all(|it| it.0 != **variable);
                    let variable = *open.iter().find(is_free).unwrap_or(&first);
                    let name = self.fresh(is_integer(self.cx, variable, range));
                    (
                        variable,
                        vec![Case {
                            variables: vec![name.clone()],
                            ..Case::only(Value::of_variable(&name))
                        }],
                    )
                }
            };
        let rest: Vec<_> = open.iter().copied().filter(|&other| other != variable).collect();
        for case in cases {
            let both = so_far.beside(&case, ());
            self.assignment.push((variable, case.value));
            self.assign(&rest, range, both, visit)?;
            self.assignment.pop();
        }
        Ok(())
    }
}

/// The two sides of each equation in `condition`, both ways.
fn equations(cx: &Context, condition: &[ExprId]) -> impl Iterator<Item = (TermId, TermId)> {
    let sides = condition.iter().filter_map(|&item| match cx.get(item) {
        Expr::Comparison(left, &[(Relation::Equal, right)]) => Some([(left, right), (right, left)]),
        _ => None,
    });
    sides.flatten()
}

/// Whether only the instances with an integer for `variable` matter, since a literal computes with it.
fn is_integer(cx: &Context, variable: TermId, range: Range<'_>) -> bool {
    let computes = |term| {
        matches!(cx.get(term), Term::Operation(operator, operands)
            if operator != Operator::Minus && operands.contains(&variable))
    };
    range.condition.iter().chain(range.head).any(|&item| {
        let (negations, core) = cx.peel(item);
        let view = cx.get(core);
        let needs_values = match view {
            Expr::Pattern(_) => true,
            Expr::Comparison(_, links) => negations != 1 || links.len() == 1,
            _ => false,
        };
        let subterms = || view.terms().flat_map(|term| cx.subterms(term));
        let has_pool = cx.features(core).has_any(Features::SEVERAL_VALUES)
            && subterms().any(|term| matches!(cx.get(term), Term::Pool(_)));
        needs_values && !has_pool && subterms().any(computes)
    })
}
