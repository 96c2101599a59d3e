use hashbrown::{HashMap, HashSet};

use super::Items;
use super::denials::Denials;
use super::formulas::Names;
use super::heads::both_arrows;
use super::narrow::narrow_scopes;
use super::nested::{Draft, chain_pass, rewrite_nested};
use super::values::Values;
use crate::analysis::global_variables;
use crate::{
    Context, Expr, ExprId, Features, Guarantees, IrError, Limit, Memo, PassError, Program, Term,
    TermId,
};

/// `scope`: gives each variable that is not global a name of its own, and a quantifier where it can have one.
///
/// Which variables are local is settled here, on the rule as written. Afterwards any formula can move.
///
/// | written | becomes |
/// |---|---|
/// | `B : A`, unless it is a disjunct of a head | ∀Y (A → ∃Z B), where Z are the local variables that A lacks |
/// | ∀Y ¬φ | ¬∃Y φ |
///
/// In a deep body, a variable that only one subformula has also gets an `∃` there.
///
/// ```
/// # use denest::{Context, Pass, passes::Scope, syntax::{Source, read}};
/// # let mut cx = Context::new();
/// let before = "h(X) :- exists X (a(X)), n(X), (b(Y) : e(X,Y)).";
/// # let before = read(&mut cx, [Source::new("", before)], None)?.program;
/// let after = Scope.run(&mut cx, &before)?;
/// # let after = cx.display(&after).to_string();
/// assert_eq!(after, "h(X) :- exists X1 (a(X1)), n(X), forall Y (e(X,Y) -> b(Y)).\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Scope;

chain_pass!(Scope, "scope", Guarantees::PSM | Guarantees::STRONGLY_EQUIVALENT);

impl Scope {
    fn translate(self, cx: &mut Context, program: &Program) -> Result<Program, PassError> {
        let values = Values::of(cx, program);
        rewrite_nested(cx, program, |cx, rule, _, output| {
            let draft = scoped(cx, Draft::of(rule), &values, &mut Names::beside(rule.exprs()))?;
            output.insert(draft.build(cx));
            Ok(())
        })
    }
}

pub(crate) fn scoped(
    cx: &mut Context,
    mut draft: Draft,
    values: &Values,
    names: &mut Names,
) -> Result<Draft, IrError> {
    if draft.has(cx, Features::SCOPE) {
        rename_apart(cx, &mut draft, names)?;
        let (mut memo, mut denials) = (Memo::new(), Denials { values, failures: Memo::new() });
        for item in draft.head.iter_mut().chain(&mut draft.body) {
            *item = memo.evaluate(cx, *item, &mut denials)?;
        }
    }
    narrow_scopes(cx, &draft.head, &mut draft.body)?;
    Ok(draft)
}

#[derive(Clone, Copy, PartialEq)]
enum Position {
    Head,
    Elsewhere,
}

enum Step {
    Enter(ExprId, Position),
    /// The operands are done. The numbers say how many variables were bound on entry, and how many
    /// of them by a condition.
    Leave(ExprId, Position, usize, usize),
}

struct Scopes<'a> {
    names: &'a mut Names,
    /// The names that have been given out. The elements of one aggregate may share theirs.
    used: HashSet<TermId>,
    /// For each aggregate that is open, the new names of the local variables of its elements.
    siblings: Vec<HashMap<TermId, TermId>>,
    /// The new name of each variable in scope.
    renamed: HashMap<TermId, TermId>,
    /// Each variable in scope as written, its new name, and the new name that it hides.
    bound: Vec<(TermId, TermId, Option<TermId>)>,
}

pub(crate) fn rename_apart(
    cx: &mut Context,
    draft: &mut Draft,
    names: &mut Names,
) -> Result<(), IrError> {
    // Sharing is lost here.
    cx.limits().check(Limit::Ids, draft.items().map(|expr| cx.tree_size(expr) as usize).sum())?;
    let (used, siblings, renamed, bound) = Default::default();
    let mut scopes = Scopes { names, used, siblings, renamed, bound };
    let globals = global_variables(cx, &draft.items().collect::<Items>())?;
    scopes.bind(cx, &globals, false)?;
    for (exprs, position) in
        [(&mut draft.head, Position::Head), (&mut draft.body, Position::Elsewhere)]
    {
        for expr in exprs {
            *expr = scopes.rename(cx, *expr, position)?;
        }
    }
    Ok(())
}

impl Scopes<'_> {
    fn bind(
        &mut self,
        cx: &mut Context,
        variables: &[TermId],
        is_element: bool,
    ) -> Result<usize, IrError> {
        for &variable in variables {
            let siblings = self.siblings.last_mut().filter(|_| is_element);
            let name = match siblings.as_ref().and_then(|known| known.get(&variable)) {
                Some(&name) => name,
                None if self.used.insert(variable) => variable,
                None => self.names.like(cx, variable)?,
            };
            siblings.map(|known| known.insert(variable, name));
            self.bound.push((variable, name, self.renamed.insert(variable, name)));
        }
        Ok(variables.len())
    }

    /// Binds the variables of `terms` and `formulas` that are not in scope yet.
    fn bind_local(
        &mut self,
        cx: &mut Context,
        terms: &[TermId],
        formulas: &[ExprId],
        is_element: bool,
    ) -> Result<usize, IrError> {
        let mut variables: indexmap::IndexSet<_> = cx.variables_in(terms.iter().copied()).collect();
        variables.extend(global_variables(cx, formulas)?);
        let is_new = |&variable: &TermId| {
            cx.get(variable) != Term::Anonymous && !self.renamed.contains_key(&variable)
        };
        let variables: Vec<_> = variables.into_iter().filter(is_new).collect();
        self.bind(cx, &variables, is_element)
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
            expr = both_arrows(cx, left, right);
        }
        // In `#count{ X : p(X) }` as a head, `p(X)` is what may be derived.
        if let (Expr::Aggregate { elements, .. }, Position::Head) = (cx.get(expr), position) {
            let mut elements = Items::from_slice(elements);
            for element in &mut elements {
                if let Expr::Element { tuple, literal: None, condition: &[literal] } =
                    cx.get(*element)
                {
                    let tuple = tuple.to_vec();
                    *element = cx.expr(Expr::Element {
                        tuple: &tuple,
                        literal: Some(literal),
                        condition: &[],
                    })?;
                }
            }
            expr = cx.with_operands(expr, &elements);
        }
        let (terms, operands): (Vec<_>, Items) =
            (cx.get(expr).terms().collect(), cx.get(expr).operands().collect());
        let (mut bound, mut by_condition) = (0, 0);
        match cx.get(expr) {
            Expr::Exists(..) | Expr::Forall(..) => {
                let distinct: indexmap::IndexSet<_> = terms.into_iter().collect();
                bound = self.bind(cx, &Vec::from_iter(distinct), false)?;
            }
            Expr::Aggregate { .. } | Expr::TheoryAtom { .. } => self.siblings.push(HashMap::new()),
            Expr::Element { .. } => bound = self.bind_local(cx, &terms, &operands, true)?,
            Expr::Conditional(..) => {
                by_condition = self.bind_local(cx, &[], &operands[1..], false)?;
                bound = by_condition + self.bind_local(cx, &[], &operands[..1], false)?;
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
        let terms: Vec<_> = cx.get(expr).terms().collect();
        let rename =
            |term| cx.replace_subterms(term, |_, term| Ok(self.renamed.get(&term).copied()));
        let terms = terms.into_iter().map(rename).collect::<Result<Vec<_>, _>>()?;
        let local = self.unbind(bound);
        match cx.get(expr) {
            Expr::Conditional(..) if position != Position::Head => {
                let (universal, existential) = local.split_at(by_condition);
                let premise = cx.and(operands[1..].iter().copied());
                let conclusion = cx.expr(Expr::Exists(existential, operands[0]))?;
                let implication = cx.implies(premise, conclusion);
                return cx.expr(Expr::Forall(universal, implication));
            }
            Expr::Aggregate { .. } | Expr::TheoryAtom { .. } => _ = self.siblings.pop(),
            _ => {}
        }
        cx.with_terms(rebuilt, &terms)
    }
}
