//! Heads, and with them whole rules.
//!
//! In a head, a term stands for each of its values, and a literal with none is true. In a body it
//! stands for some value. So the two rules of a label there need different spellings of its formula.

use hashbrown::HashSet;
use smallvec::smallvec;

use super::binder::has_total_terms;
use super::bindings::Bindings;
use super::conjunction::{SHORT, Setting, weight};
use super::equations::substitute_equations;
use super::job::{Items, Job, Outcome, Stop, Strategy, Task, UNNAMED_WITNESS};
use super::label::{conjuncts, disjuncts, is_branching};
use super::scope::Names;
use super::terms::{Match, Variables, free, variables_in, with_named_values};
use crate::{Context, Directive, Expr, ExprId, Form, IrError, Memo, Recursion, RuleId, Term};

const NO_DISJUNCT: [&str; 2] = [
    "a choice, an aggregate or a theory atom cannot be part of a disjunction in a head, nor can a conditional literal after `->` there",
    "derive a new atom in its place, and write a rule from that atom to it",
];
const NO_RULE: [&str; 2] = [
    "this statement takes no body, and a directive must be a whole head",
    "give it a rule of its own",
];

/// A body of this many literals serves as its own guard.
const LONGEST_GUARD: usize = 3;

#[derive(PartialEq)]
enum Disjunct {
    /// An atom or a conditional literal.
    Plain,
    /// It must be the whole head.
    Lone,
    Conjunction,
    Implication,
}

fn kind(cx: &Context, disjunct: ExprId) -> Disjunct {
    match cx.get(disjunct) {
        Expr::And(_) => Disjunct::Conjunction,
        Expr::Implies(..) | Expr::Forall(..) => Disjunct::Implication,
        Expr::Aggregate { .. } | Expr::TheoryAtom { .. } | Expr::Directive(..) => Disjunct::Lone,
        _ => Disjunct::Plain,
    }
}

impl Job<'_> {
    pub(super) fn write(&mut self, mut task: Task) -> Outcome {
        self.open_head(&mut task)?;
        if self.write_if_plain(&task)? {
            return Ok(());
        }
        let is_compound = |&disjunct: &ExprId| {
            !self.cx.is_literal(disjunct)
                && matches!(kind(self.cx, disjunct), Disjunct::Conjunction | Disjunct::Implication)
        };
        if task.head.iter().any(is_compound) {
            self.split_head(task)
        } else {
            self.write_with_flat_head(&task)
        }
    }

    /// Most rules that define a label are done as they are.
    fn write_if_plain(&mut self, task: &Task) -> Outcome<bool> {
        let &[head] = &task.head[..] else { return Ok(false) };
        let Expr::Pattern(atom) = self.cx.get(head) else { return Ok(false) };
        let (wanted, top) = (self.cx.get(atom).arguments(), self.cx.top());
        let (wanted, mut body) =
            (Variables::from_slice(wanted), conjuncts(self.cx, &task.body, |_| false));
        body.retain(|item| *item != top);
        let is_plain = self.is_plainly_safe(&body, &wanted)?;
        if is_plain {
            self.output.insert(self.cx.rule(&task.head, &body));
            self.cx.check_limits()?;
        }
        Ok(is_plain)
    }

    /// Joins nested disjunctions, and moves to the body what derives nothing.
    fn open_head(&mut self, task: &mut Task) -> Outcome {
        if matches!(task.head[..], [only] if matches!(self.cx.get(only), Expr::Atom(_) | Expr::Pattern(_)))
        {
            return Ok(());
        }
        let (mut pending, mut seen): (Items, _) =
            (task.head.drain(..).rev().collect(), HashSet::new());
        while let Some(disjunct) = pending.pop() {
            let is_alone = pending.is_empty() && task.head.is_empty();
            match self.cx.get(disjunct) {
                Expr::Or(_) if !seen.insert(disjunct) => {}
                Expr::Or(operands) => pending.extend(operands.iter().rev().copied()),
                Expr::Forall(_, inner) if is_alone => pending.push(inner),
                Expr::Implies(premise, conclusion) if is_alone => {
                    task.body.push(premise);
                    pending.push(conclusion);
                    seen.clear();
                }
                Expr::False => {}
                Expr::Not(_) | Expr::True | Expr::Comparison(..) => {
                    let terms = self
                        .cx
                        .get(self.cx.peel(disjunct).1)
                        .terms()
                        .filter(|_| self.cx.is_literal(disjunct));
                    if let Some(anonymous) = variables_in(self.cx, terms)
                        .find(|&variable| self.cx.get(variable) == Term::Anonymous)
                    {
                        return Err(Stop::Unsafe(anonymous));
                    }
                    task.body.push(self.cx.negate(disjunct));
                }
                Expr::Exists(..) if self.parts_of(disjunct).is_none() => {
                    return Err(Stop::Refused(UNNAMED_WITNESS, disjunct));
                }
                _ => task.head.push(disjunct),
            }
            // What came after an arrow may all have moved to the body.
            if let ([], &[only]) = (&pending[..], &task.head[..])
                && kind(self.cx, only) == Disjunct::Implication
            {
                pending.extend(task.head.pop());
            }
        }
        Ok(())
    }

    /// Distributes one conjunction of the head where that is short, and labels the other compounds.
    fn split_head(&mut self, mut task: Task) -> Outcome {
        let compounds: Vec<_> = (0..task.head.len())
            .filter(|&at| {
                matches!(
                    kind(self.cx, task.head[at]),
                    Disjunct::Conjunction | Disjunct::Implication
                )
            })
            .collect();
        let conjunction =
            |job: &Self, at: &usize| kind(job.cx, task.head[*at]) == Disjunct::Conjunction;
        let first_conjunction = compounds.iter().copied().find(|at| conjunction(self, at));
        if let Some(position) = first_conjunction.filter(|_| self.strategy == Strategy::Distribute)
        {
            return self.distribute_head(task, position, true);
        }
        task.body = conjuncts(self.cx, &task.body, |_| false);
        let parts = first_conjunction
            .map_or(0, |position| self.cx.get(task.head[position]).operands().count());
        let is_distributed =
            compounds.len() == 1 && parts > 0 && (task.head.len() - 1) * (parts - 1) <= 2 * parts;
        let longest = if is_distributed { (parts + 4) / (parts - 1) } else { LONGEST_GUARD };
        let is_shared = self.share_body(&mut task, longest, is_distributed)?;
        if let Some(position) = first_conjunction.filter(|_| is_distributed || !is_shared) {
            return self.distribute_head(task, position, !is_shared);
        }
        if !is_shared {
            return self.distribute_body(task);
        }
        let mut spellings = Memo::new();
        let mut unlabelled = None;
        for position in compounds {
            match self.two_way_label(task.head[position], &task.body, &mut spellings)? {
                Some(label) => task.head[position] = label,
                None if kind(self.cx, task.head[position]) == Disjunct::Conjunction => {
                    unlabelled = Some(position)
                }
                None => return Err(Stop::Refused(NO_DISJUNCT, task.head[position])),
            }
        }
        match unlabelled {
            Some(position) => self.distribute_head(task, position, true),
            None => self.write_with_flat_head(&task),
        }
    }

    /// Makes the body at most `longest` literals, by a label if need be. That takes a body that binds
    /// the variables of the head on its own, or with `is_partial` those of them that it has.
    fn share_body(&mut self, task: &mut Task, longest: usize, is_partial: bool) -> Outcome<bool> {
        let is_short =
            task.body.len() <= longest && task.body.iter().all(|&item| self.cx.is_literal(item));
        if is_short && is_partial {
            return Ok(true);
        }
        let (head, body) =
            (self.cx.or(task.head.iter().copied()), self.cx.and(task.body.iter().copied()));
        let (mut arguments, mut in_body) = (free(self.cx, head)?, free(self.cx, body)?);
        in_body.sort_unstable();
        arguments.retain(|variable| !is_partial || in_body.binary_search(variable).is_ok());
        // Otherwise the body must bind them anyway, and is refused in its turn if it does not.
        if may_bind(self.cx, head)
            && self.bound_by(body, &arguments, &Bindings::default())?.len() < arguments.len()
        {
            return Ok(false);
        }
        if !is_short {
            task.body = smallvec![self.define(
                &[body],
                &arguments,
                task.is_classical || derives_nothing(self.cx, head)
            )?];
        }
        Ok(true)
    }

    fn distribute_head(&mut self, mut task: Task, position: usize, is_forced: bool) -> Outcome {
        let parts = conjuncts(self.cx, &[task.head[position]], |_| false);
        if is_forced {
            self.spend(parts.len() - 1, task.head.len() + task.body.len())?;
        }
        for &part in parts.iter().rev() {
            task.head[position] = part;
            self.memory.agenda.push_front(Task {
                head: task.head.clone(),
                body: task.body.clone(),
                ..task
            });
        }
        Ok(())
    }

    /// The last resort, where only the single disjuncts of the body can tell whether it binds enough.
    fn distribute_body(&mut self, mut task: Task) -> Outcome {
        let Some(position) = task.body.iter().position(|&item| is_branching(self.cx, item)) else {
            let (head, body) =
                (self.cx.or(task.head.iter().copied()), self.cx.and(task.body.iter().copied()));
            let wanted = free(self.cx, head)?;
            let bound = self.bound_by(body, &wanted, &Bindings::default())?;
            return Err(wanted
                .into_iter()
                .find(|variable| !bound.contains(variable))
                .map_or(Stop::Refused(NO_DISJUNCT, head), Stop::Unsafe));
        };
        let alternatives = disjuncts(self.cx, task.body[position]);
        self.spend(alternatives.len(), task.head.len() + task.body.len())?;
        for &alternative in alternatives.iter().rev() {
            task.body[position] = alternative;
            self.memory.agenda.push_front(Task {
                head: task.head.clone(),
                body: task.body.clone(),
                ..task
            });
        }
        Ok(())
    }

    /// L, with `L ← guard ∧ φ` and `φ ← L`, unless a body cannot say φ.
    fn two_way_label(
        &mut self,
        formula: ExprId,
        guard: &[ExprId],
        spellings: &mut Memo<Option<ExprId>>,
    ) -> Outcome<Option<ExprId>> {
        let Some(as_body) = spellings.evaluate(
            self.cx,
            formula,
            &mut AsBody { names: &mut self.names, rule: self.rule },
        )?
        else {
            return Ok(None);
        };
        let (body, arguments) =
            (self.cx.and(guard.iter().copied().chain([as_body])), free(self.cx, formula)?);
        self.define_both_ways(body, formula, &arguments).map(Some)
    }

    fn write_with_flat_head(&mut self, task: &Task) -> Outcome {
        let (mut kept, mut given, mut is_classical) =
            (Variables::new(), Variables::new(), task.is_classical || task.head.is_empty());
        for &disjunct in &task.head {
            let view = self.cx.get(disjunct);
            if task.head.len() > 1 && kind(self.cx, disjunct) == Disjunct::Lone {
                return Err(Stop::Refused(
                    if let Expr::Directive(..) = view { NO_RULE } else { NO_DISJUNCT },
                    disjunct,
                ));
            }
            let mut terms = view.terms().filter(|_| !matches!(view, Expr::Exists(..)));
            is_classical |= matches!(view, Expr::Directive(..));
            // These two range over the atoms that there are, and so bind their variables.
            let matched =
                if let Expr::Directive(Directive::Heuristic | Directive::Project, _) = view {
                    terms.next()
                } else {
                    None
                };
            kept.extend(variables_in(self.cx, terms));
            if let Some(atom) = matched {
                let matched = Match::of(self.cx, atom, &self.memory.binders.parameters);
                given.extend(matched.gives);
            }
            if !self.cx.is_literal(disjunct) {
                kept.extend(free(self.cx, disjunct)?);
            }
        }
        let weight = task
            .head
            .iter()
            .map(|&disjunct| {
                if !self.cx.is_literal(disjunct) && self.parts_of(disjunct).is_some() {
                    SHORT + 1
                } else {
                    weight(self.cx, disjunct)
                }
            })
            .sum();
        let has_conditions = task.head.iter().any(|&disjunct| !self.cx.is_literal(disjunct));
        let setting = Setting {
            kept: &kept,
            given: &given,
            weight,
            has_conditions,
            is_classical,
            ..Setting::default()
        };
        self.branches(&task.body, setting, &mut |job, items, bindings| {
            if let Some(body) = job.with_witness_set_free(items, is_classical) {
                job.memory.agenda.push_front(Task { head: task.head.clone(), body, ..*task });
                return Ok(());
            }
            let (mut head, mut body) = (Items::new(), Items::new());
            task.head
                .iter()
                .try_for_each(|&disjunct| job.head_literals(disjunct, bindings, &mut head))?;
            let top = job.cx.top();
            for &item in items.iter().filter(|&&item| item != top) {
                job.body_literals(item, bindings, is_classical, &mut body)?;
            }
            substitute_equations(job.cx, &mut head, &mut body)?;
            let rule = job.cx.rule(&head, &body);
            if job.cx.get(rule).form() > Form::HtLiteral {
                return Err(Stop::Refused(
                    NO_RULE,
                    task.head.first().copied().unwrap_or(job.cx.top()),
                ));
            }
            job.output.insert(rule);
            Ok(job.cx.check_limits()?)
        })
    }

    /// Where only classical truth counts, a lone `¬¬∃Y φ` is `∃Y φ`, which needs no label.
    fn with_witness_set_free(&self, items: &[ExprId], is_classical: bool) -> Option<Items> {
        let is_doubly_negated = |&at: &usize| {
            let (negations, core) = self.cx.peel(items[at]);
            negations == 2 && is_branching(self.cx, core)
        };
        let mut found =
            (0..items.len()).filter(|_| is_classical && !self.has_copies).filter(is_doubly_negated);
        let (position, mut body) = (
            found.next().filter(|_| found.next().is_none() && items.len() <= SHORT)?,
            Items::from(items),
        );
        body[position] = self.cx.peel(items[position]).1;
        Some(body)
    }

    /// Appends what clingo's heads have for `disjunct`.
    fn head_literals(&mut self, disjunct: ExprId, around: &Bindings, head: &mut Items) -> Outcome {
        if self.cx.is_literal(disjunct) || matches!(self.cx.get(disjunct), Expr::Directive(..)) {
            head.push(disjunct);
            return Ok(());
        }
        let outside = self.outside(disjunct, around, false)?;
        let Some((_, Some(formula), condition)) = self.parts_of(disjunct) else {
            head.push(self.with_flat_elements(disjunct, &outside, true)?);
            return Ok(());
        };
        let own =
            self.cx.get(self.cx.peel(formula).1).terms().filter(|_| self.cx.is_literal(formula));
        let mut kept: Variables = variables_in(self.cx, own).collect();
        kept.extend(free(self.cx, formula)?);
        self.conditions(&condition, outside.setting(&kept, true), &mut |job, condition, _| {
            let literal = match job.cx.is_literal(formula) {
                true => formula,
                false => job
                    .two_way_label(
                        formula,
                        &[&outside.context, condition].concat(),
                        &mut Memo::new(),
                    )?
                    .ok_or(Stop::Refused(NO_DISJUNCT, formula))?,
            };
            head.push(job.cx.expr(Expr::Conditional(literal, condition))?);
            Ok(())
        })
    }
}

/// Whether `test` holds of something in `head` that is outside `¬`, premises and conditions.
fn any_conclusion(cx: &Context, head: ExprId, test: impl Fn(Expr<'_>) -> bool) -> bool {
    let (mut pending, mut seen): (Items, _) = (smallvec![head], None);
    while let Some(expr) = pending.pop() {
        match cx.get(expr) {
            view if test(view) => return true,
            _ if cx.tree_size(expr) > 16 && !seen.get_or_insert_with(HashSet::new).insert(expr) => {
            }
            Expr::Implies(_, derived)
            | Expr::Conditional(derived, _)
            | Expr::Element { literal: Some(derived), .. } => pending.push(derived),
            Expr::Not(_) | Expr::Pattern(_) => {}
            view => pending.extend(view.operands()),
        }
    }
    false
}

/// Whether `head` makes its rule a constraint.
pub(in super::super) fn derives_nothing(cx: &Context, head: ExprId) -> bool {
    !any_conclusion(cx, head, |view| {
        matches!(
            view,
            Expr::Atom(_) | Expr::Pattern(_) | Expr::Aggregate { .. } | Expr::TheoryAtom { .. }
        )
    })
}

/// Whether something in `head` may bind a variable once it has moved to the body.
fn may_bind(cx: &Context, head: ExprId) -> bool {
    any_conclusion(cx, head, |view| {
        matches!(view, Expr::Implies(..) | Expr::Comparison(..) | Expr::Not(_))
    })
}

/// Maps a formula of a head to one that says the same in a body.
struct AsBody<'a> {
    names: &'a mut Option<Names>,
    rule: RuleId,
}

impl Recursion for AsBody<'_> {
    type Value = Option<ExprId>;

    fn base_case(&mut self, cx: &Context, expr: ExprId) -> Option<Option<ExprId>> {
        let is_same = cx.is_ground(expr)
            || if cx.is_literal(expr) { has_total_terms(cx, expr) } else { cx.peel(expr).0 > 0 };
        is_same.then_some(Some(expr))
    }

    fn needs(&mut self, cx: &Context, expr: ExprId, needed: &mut Vec<ExprId>) {
        match cx.get(expr) {
            Expr::Implies(_, conclusion) => needed.push(conclusion),
            view @ (Expr::And(_) | Expr::Or(_) | Expr::Forall(..)) => {
                needed.extend(view.operands())
            }
            _ => {}
        }
    }

    fn combine(
        &mut self,
        cx: &mut Context,
        expr: ExprId,
        values: &[Option<ExprId>],
    ) -> Result<Option<ExprId>, IrError> {
        // Its negation moves to the body as a whole, where each link of a chain counts on its own.
        if let Expr::Comparison(..) = cx.get(cx.peel(expr).1) {
            return Ok(Some(cx.implies(cx.negate(expr), cx.bottom())));
        }
        if cx.is_literal(expr) {
            let mut conjuncts = Items::new();
            for each in
                with_named_values(cx, expr, |cx| Job::new_variable(cx, self.names, self.rule))?
            {
                let premise = cx.and(each.equations);
                let implication = if each.variables.is_empty() {
                    each.literal
                } else {
                    cx.implies(premise, each.literal)
                };
                conjuncts.push(cx.expr(Expr::Forall(&each.variables, implication))?);
            }
            return Ok(Some(cx.and(conjuncts)));
        }
        let Some(operands) = values
            .iter()
            .copied()
            .collect::<Option<Items>>()
            .filter(|operands| !operands.is_empty())
        else {
            return Ok(None);
        };
        Ok(Some(match cx.get(expr) {
            Expr::Implies(premise, _) => cx.implies(premise, operands[0]),
            _ => cx.with_operands(expr, &operands),
        }))
    }
}
