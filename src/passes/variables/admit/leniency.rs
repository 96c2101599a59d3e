//! The unsafe rules that clingo may take all the same.
//!
//! clingo simplifies a rule before it checks it. It drops one with a term that can have no value, a body that is plainly
//! false, or an aggregate without a bound, and with those their unsafe variables. It also treats `_` as a variable in more places
//! than a translation can.

use hashbrown::HashSet;

use crate::{
    Context, Declaration, Expr, ExprId, Operator, Program, Relation, RuleId, Term, TermId,
};

pub(super) struct Leniency {
    /// The names that every `#const` for them sets to a positive integer.
    numerals: HashSet<TermId>,
    /// The names that may have no value.
    computed: HashSet<TermId>,
}

impl Leniency {
    pub(super) fn of(cx: &Context, program: &Program) -> Self {
        let (mut numerals, mut others) = (HashSet::new(), HashSet::new());
        for declaration in program.declarations(cx) {
            if let Declaration::Const { name, value, .. } = declaration {
                if cx.get(value).as_number() > Some(0) { &mut numerals } else { &mut others }
                    .insert(name);
            }
        }
        Self {
            numerals: &numerals - &others,
            computed: program.computed_constants(cx).into_iter().collect(),
        }
    }

    /// Whether clingo may take `rule`, though `variable` is unsafe in it.
    pub(super) fn may_excuse(&self, cx: &Context, rule: RuleId, variable: TermId) -> bool {
        let (rule, exprs) = (cx.get(rule), cx.subexpressions(cx.get(rule).exprs()));
        let has_it = |exprs: Vec<ExprId>| {
            cx.variables_in(exprs.into_iter().flat_map(|it| cx.get(it).terms()))
                .any(|it| it == variable)
        };
        let is_in_only_head = matches!(*rule.head(), [head] if matches!(cx.get(head), Expr::Pattern(_)) && has_it(vec![head]));
        let may_vanish = |&expr: &ExprId| match cx.get(expr) {
            Expr::True | Expr::False => true,
            // The elements of such a head become rules, where their conditions bind global variables too.
            Expr::Aggregate { left: None, right: None, .. } if rule.head().contains(&expr) => {
                has_it(cx.subexpressions([expr]))
                    && has_it(rule.body().iter().map(|&it| cx.peel(it).1).collect())
            }
            Expr::Aggregate { left: None, right: None, .. } => true,
            _ => false,
        };
        let arguments =
            exprs.iter().flat_map(|&it| cx.atoms_of(it)).flat_map(|it| it.arguments).copied();
        let terms = exprs.iter().flat_map(|&it| cx.get(it).terms()).chain(arguments);
        (cx.get(variable) == Term::Anonymous && !is_in_only_head)
            || exprs.iter().any(may_vanish)
            || may_be_contradictory(cx, &exprs)
            || terms.flat_map(|it| cx.subterms(it)).any(|it| self.may_lack_a_value(cx, it))
    }

    /// Whether clingo may find, before it grounds, that `term` has no value. It also takes each alternative of a pool apart.
    fn may_lack_a_value(&self, cx: &Context, term: TermId) -> bool {
        let (operator, operands) = match cx.get(term) {
            Term::Operation(operator, operands) => (operator, operands),
            Term::Pool(_) => return cx.variables_in([term]).next().is_some(),
            Term::NegatedFunction(_, []) => return !self.computed.is_empty(),
            _ => return self.computed.contains(&term),
        };
        let is_numeric = |&operand: &TermId| match cx.get(operand) {
            Term::Number(_) | Term::Variable(_) | Term::Operation(..) => true,
            _ => self.numerals.contains(&operand),
        };
        let may_be_zero = |operand: TermId| match cx.get(operand) {
            Term::Number(number) => number <= 0,
            view => matches!(view, Term::Operation(..)),
        };
        let numbers: Vec<_> = operands.iter().filter_map(|&it| cx.get(it).as_number()).collect();
        !operands.iter().all(is_numeric)
            || (operator == Operator::Interval && matches!(numbers[..], [low, high] if low > high))
            || (matches!(operator, Operator::Divide | Operator::Modulo | Operator::Power)
                && may_be_zero(operands[1]))
    }
}

/// Whether clingo may work out that the comparisons among `exprs` never hold.
fn may_be_contradictory(cx: &Context, exprs: &[ExprId]) -> bool {
    let mut numeric_bounds = 0;
    exprs.iter().any(|&expr| {
        let (negations, core) = cx.peel(expr);
        let view @ Expr::Comparison(_, links) = cx.get(core) else { return false };
        let variables: Vec<_> = cx.variables_in(view.terms()).collect();
        let has_number = view.terms().any(|it| cx.get(it).as_number().is_some());
        numeric_bounds += usize::from(has_number && links[0].0 != Relation::NotEqual);
        let is_open_interval = |it: TermId| {
            matches!(cx.get(it), Term::Operation(Operator::Interval, _))
                && cx.variables_in([it]).next().is_some()
        };
        negations > 0
            || links.len() > 1
            || numeric_bounds > 1
            || variables.is_empty()
            || variables.iter().collect::<HashSet<_>>().len() < variables.len()
            || view.terms().any(is_open_interval)
    })
}
