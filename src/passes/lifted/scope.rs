//! Gives every variable that is not global a quantifier, and a name of its own.
//!
//! Which variables are local is settled here, on the rule as written. Afterwards any formula can move,
//! and its free variables are just those that it shares with its surroundings.
//!
//! | written | becomes |
//! |---|---|
//! | an element E with the local variables Y | ∃Y E |
//! | `B : A` in a head | ∃Y E, for the element E that is `B : A` |
//! | `B : A` anywhere else | ∀Y (A → ∃Z B), where Z are the local variables that A lacks |

use hashbrown::{HashMap, HashSet};

use super::terms::{replace_in, variables_in};
use crate::{Context, Expr, ExprId, IrError, Limit, Relation, Term, TermId};

/// Hands out variables that one rule does not have.
pub(in super::super) struct Names {
    taken: HashSet<TermId>,
    /// For each new variable, the one whose name it is made from.
    stems: HashMap<TermId, TermId>,
    last_suffix: HashMap<TermId, usize>,
}

impl Names {
    pub(in super::super) fn beside(cx: &Context, exprs: impl IntoIterator<Item = ExprId>) -> Self {
        let terms = cx.subexpressions(exprs).into_iter().flat_map(|expr| cx.get(expr).terms());
        Self {
            taken: variables_in(cx, terms).collect(),
            stems: HashMap::new(),
            last_suffix: HashMap::new(),
        }
    }

    pub(in super::super) fn are_none(&self) -> bool {
        self.taken.is_empty()
    }

    pub(in super::super) fn new_variable(&mut self, cx: &mut Context) -> Result<TermId, IrError> {
        let stem = cx.term(Term::Variable("V"))?;
        if self.taken.insert(stem) { Ok(stem) } else { self.after(cx, stem) }
    }

    fn after(&mut self, cx: &mut Context, stem: TermId) -> Result<TermId, IrError> {
        let suffix = self.last_suffix.entry(stem).or_default();
        loop {
            *suffix += 1;
            let name = format!("{}{suffix}", cx.get(stem).as_variable().unwrap_or_default());
            let variable = cx.term(Term::Variable(&name))?;
            if self.taken.insert(variable) {
                self.stems.insert(variable, stem);
                return Ok(variable);
            }
        }
    }

    /// The variable of the rule that `variable` stands for.
    pub(super) fn as_written(&self, variable: TermId) -> TermId {
        self.stems.get(&variable).copied().unwrap_or(variable)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Position {
    Head,
    Elsewhere,
    /// An element of an aggregate that may bind a variable, and so be copied into a guard.
    Assigning,
    /// An element of an aggregate in a head.
    Choosing,
}

enum Step {
    Enter(ExprId, Position),
    /// The operands are done. The numbers say how many variables were bound on entry, and how many
    /// of them by a condition.
    Leave(ExprId, Position, usize, usize),
}

/// Whether a name may serve several elements, none of which can come to stand inside another.
#[derive(Clone, Copy, PartialEq)]
enum Use {
    SharedInBody,
    /// clingo moves the condition of a lone choice to the body, where it would capture a shared name.
    SharedInHead,
    Exclusive,
}

struct Scopes<'a> {
    names: &'a mut Names,
    uses: HashMap<TermId, Use>,
    /// The new name of each variable in scope.
    renamed: HashMap<TermId, TermId>,
    /// Each variable in scope as written, its new name, and the new name that it hides.
    bound: Vec<(TermId, TermId, Option<TermId>)>,
}

pub(super) fn make_scopes_explicit(
    cx: &mut Context,
    names: &mut Names,
    head: &mut [ExprId],
    body: &mut [ExprId],
) -> Result<(), IrError> {
    // Sharing is lost here.
    cx.limits().check(
        Limit::Ids,
        head.iter().chain(&*body).map(|&expr| cx.tree_size(expr) as usize).sum(),
    )?;
    let mut scopes =
        Scopes { names, uses: HashMap::new(), renamed: HashMap::new(), bound: Vec::new() };
    let globals = outer_variables(cx, [], head.iter().chain(&*body).copied());
    scopes.bind(cx, &globals, Use::Exclusive)?;
    for (exprs, position) in [(head, Position::Head), (body, Position::Elsewhere)] {
        for expr in exprs {
            *expr = scopes.rename(cx, *expr, position)?;
        }
    }
    Ok(())
}

/// The variables of `terms` and `roots` that stand outside all elements, conditions and their quantifiers.
fn outer_variables(
    cx: &Context,
    terms: impl IntoIterator<Item = TermId>,
    roots: impl DoubleEndedIterator<Item = ExprId>,
) -> Vec<TermId> {
    let mut found: Vec<_> = variables_in(cx, terms).collect();
    let mut quantifiers = HashMap::<TermId, usize>::new();
    let mut pending: Vec<_> = roots.rev().map(|root| (root, false)).collect();
    while let Some((expr, is_leaving)) = pending.pop() {
        match cx.get(expr) {
            Expr::Exists(bound, _) | Expr::Forall(bound, _) if is_leaving => {
                bound.iter().for_each(|&variable| *quantifiers.entry(variable).or_default() -= 1);
            }
            Expr::Exists(bound, formula) | Expr::Forall(bound, formula) => {
                bound.iter().for_each(|&variable| *quantifiers.entry(variable).or_default() += 1);
                pending.extend([(expr, true), (formula, false)]);
            }
            Expr::Element { .. } | Expr::Conditional(..) => {}
            view => {
                found.extend(
                    variables_in(cx, view.terms()).filter(|variable| {
                        quantifiers.get(variable).is_none_or(|&count| count == 0)
                    }),
                );
                pending.extend(
                    view.operands()
                        .rev()
                        .filter(|&operand| !cx.is_ground(operand))
                        .map(|operand| (operand, false)),
                );
            }
        }
    }
    let mut seen = HashSet::new();
    found.retain(|&variable| cx.get(variable) != Term::Anonymous && seen.insert(variable));
    found
}

impl Scopes<'_> {
    fn bind(
        &mut self,
        cx: &mut Context,
        variables: &[TermId],
        wanted: Use,
    ) -> Result<usize, IrError> {
        for &variable in variables {
            let name = match self.uses.get(&variable) {
                Some(&known) if known != wanted || wanted == Use::Exclusive => {
                    self.names.after(cx, variable)?
                }
                _ => variable,
            };
            self.uses.insert(name, wanted);
            self.bound.push((variable, name, self.renamed.insert(variable, name)));
        }
        Ok(variables.len())
    }

    /// Binds the variables of an element or a condition that are not in scope yet.
    fn bind_local(
        &mut self,
        cx: &mut Context,
        mut variables: Vec<TermId>,
        wanted: Use,
    ) -> Result<usize, IrError> {
        variables.retain(|variable| !self.renamed.contains_key(variable));
        self.bind(cx, &variables, wanted)
    }

    /// Ends the scope of the last `count` variables, and returns their new names.
    fn unbind(&mut self, count: usize) -> Vec<TermId> {
        let ended = self.bound.split_off(self.bound.len() - count);
        for &(variable, _, hidden) in ended.iter().rev() {
            match hidden {
                Some(hidden) => self.renamed.insert(variable, hidden),
                None => self.renamed.remove(&variable),
            };
        }
        ended.into_iter().map(|(_, name, _)| name).collect()
    }

    fn rename(
        &mut self,
        cx: &mut Context,
        root: ExprId,
        position: Position,
    ) -> Result<ExprId, IrError> {
        let (mut steps, mut done) = (vec![Step::Enter(root, position)], Vec::new());
        while let Some(step) = steps.pop() {
            match step {
                Step::Enter(expr, _) if cx.is_ground(expr) => done.push(expr),
                Step::Enter(expr, position) => self.enter(cx, expr, position, &mut steps)?,
                Step::Leave(expr, position, bound, by_condition) => {
                    let operands = done.split_off(done.len() - cx.get(expr).operands().count());
                    done.push(self.leave(cx, expr, position, &operands, [bound, by_condition])?);
                }
            }
        }
        Ok(done[0])
    }

    fn enter(
        &mut self,
        cx: &mut Context,
        mut expr: ExprId,
        position: Position,
        steps: &mut Vec<Step>,
    ) -> Result<(), IrError> {
        // Each side of it is a head in one direction, and a body in the other.
        if let (Expr::Iff(left, right), Position::Head) = (cx.get(expr), position) {
            let both = [cx.implies(left, right), cx.implies(right, left)];
            expr = cx.and(both);
        }
        let (mut bound, mut by_condition) = (0, 0);
        match cx.get(expr) {
            Expr::Exists(variables, _) | Expr::Forall(variables, _) => {
                let variables = outer_variables(cx, variables.iter().copied(), [].into_iter());
                bound = self.bind(cx, &variables, Use::Exclusive)?;
            }
            view @ Expr::Element { .. } => {
                let variables = outer_variables(cx, view.terms(), view.operands());
                let wanted = match position {
                    Position::Assigning => Use::Exclusive,
                    Position::Choosing => Use::SharedInHead,
                    Position::Head | Position::Elsewhere => Use::SharedInBody,
                };
                bound = self.bind_local(cx, variables, wanted)?;
            }
            Expr::Conditional(literal, condition) => {
                let [of_condition, of_literal] = [condition, &[literal]]
                    .map(|exprs| outer_variables(cx, [], exprs.iter().copied()));
                by_condition = self.bind_local(cx, of_condition, Use::Exclusive)?;
                bound = by_condition + self.bind_local(cx, of_literal, Use::Exclusive)?;
            }
            _ => {}
        }
        steps.push(Step::Leave(expr, position, bound, by_condition));
        let view = cx.get(expr);
        let count = view.operands().count();
        steps.extend(view.operands().rev().zip((0..count).rev()).map(|(operand, index)| {
            Step::Enter(
                operand,
                match (view, index) {
                    (
                        Expr::Aggregate { left: Some((Relation::Equal, _)), .. }
                        | Expr::Aggregate { right: Some((Relation::Equal, _)), .. },
                        _,
                    ) => Position::Assigning,
                    (Expr::Aggregate { .. }, _) if position == Position::Head => Position::Choosing,
                    (Expr::And(_) | Expr::Or(_) | Expr::Forall(..), _)
                    | (Expr::Implies(..), 1)
                    | (Expr::Conditional(..), 0) => position,
                    _ => Position::Elsewhere,
                },
            )
        }));
        cx.check_limits()
    }

    fn leave(
        &mut self,
        cx: &mut Context,
        expr: ExprId,
        position: Position,
        operands: &[ExprId],
        [bound, by_condition]: [usize; 2],
    ) -> Result<ExprId, IrError> {
        let rebuilt = cx.with_operands(expr, operands);
        let rebuilt = replace_in(cx, rebuilt, |_, term| Ok(self.renamed.get(&term).copied()))?;
        let local = self.unbind(bound);
        let element = match cx.get(expr) {
            Expr::Element { .. } => rebuilt,
            Expr::Conditional(..) if position == Position::Head => cx.expr(Expr::Element {
                tuple: &[],
                literal: Some(operands[0]),
                condition: &operands[1..],
            })?,
            Expr::Conditional(..) => {
                let (universal, existential) = local.split_at(by_condition);
                let (premise, conclusion) = (
                    cx.and(operands[1..].iter().copied()),
                    cx.expr(Expr::Exists(existential, operands[0]))?,
                );
                let implication = cx.implies(premise, conclusion);
                return cx.expr(Expr::Forall(universal, implication));
            }
            _ => return Ok(rebuilt),
        };
        cx.expr(Expr::Exists(&local, element))
    }
}
