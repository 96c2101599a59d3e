mod agenda;
mod draft;

use smallvec::SmallVec;

use crate::{Context, Expr, ExprId, Form, Guarantees, IrError, Pass, PassError, Program};
use agenda::{Agenda, Spares, Task};
use draft::{Draft, Half};

/// `flatten`: does the work of σ1 and σ2 with few labels, and adds no disjunction to a program
/// whose heads have none.
///
/// Each rule is first opened as far as it goes without growing:
///
/// | in the head | | in the body | |
/// |---|---|---|---|
/// | φ ∨ ψ | joins the head | φ ∧ ψ | joins the body |
/// | ¬φ | moves to the body as ¬¬φ | ¬(φ ∨ ψ), ¬¬(φ ∧ ψ) | join the body, negated inside |
///
/// Then one `∧` of the head or one `∨` of the body is distributed, if that is smaller than its label.
/// Whatever is still no literal gets a label L, with the rules that its place needs:
///
/// | φ stands | L needs |
/// |---|---|
/// | in a body, or under `¬` | `L ← φ` |
/// | in a head | `L ← φ` and `φ ← L`; the paper's last example shows why both |
///
/// These rules are flattened in turn. No choice looks beyond one rule, so the pass is modular.
///
/// ```
/// # use denest::{Context, Pass, parse, emit, passes::Flatten};
/// # let mut cx = Context::new();
/// let before = parse(&mut cx, "a & b :- not (c & d). e :- a | not b.")?;
/// let after = Flatten.run(&mut cx, &before)?;
/// # let mut text = Vec::new();
/// # emit::nested(&cx, &after, emit::Options::new().labels(emit::Labels::Short), &mut text)?;
/// # let after = String::from_utf8(text)?;
/// assert_eq!(after, "a :- not aux_1.\nb :- not aux_1.\naux_1 :- c, d.\ne :- a.\ne :- not b.\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Flatten;

impl Pass for Flatten {
    fn name(&self) -> &str {
        "flatten"
    }

    fn requires(&self) -> Form {
        Form::Nested
    }

    fn produces(&self, _: Form) -> Form {
        Form::HtLiteral
    }

    fn guarantees(&self) -> Guarantees {
        Guarantees::PSM
    }

    fn run(&self, cx: &mut Context, program: &Program) -> Result<Program, PassError> {
        program.check(cx, self.requires())?;
        let (mut agenda, mut drafts) = (Agenda::default(), Spares::default());
        program.rewrite(cx, |cx, rule, output| {
            if rule.form() <= Form::HtLiteral {
                output.insert(rule.id());
                return Ok(());
            }
            let mut flattener = Flattener { cx, output, agenda: &mut agenda, drafts: &mut drafts };
            flattener.flatten(rule.head(), rule.body());
            Ok(flattener.finish_agenda()?)
        })
    }
}

struct Flattener<'a> {
    cx: &'a mut Context,
    output: &'a mut Program,
    agenda: &'a mut Agenda,
    drafts: &'a mut Spares<Draft>,
}

impl Flattener<'_> {
    fn finish_agenda(&mut self) -> Result<(), IrError> {
        while let Some((task, formula)) = self.agenda.next() {
            let view = self.cx.get(formula);
            let (is_and, is_or) = (matches!(view, Expr::And(_)), matches!(view, Expr::Or(_)));
            let parts = SmallVec::<[ExprId; 8]>::from_slice(match view {
                Expr::And(operands) | Expr::Or(operands) => operands,
                _negation => std::slice::from_ref(&formula),
            });
            let label = (task != Task::Fact).then(|| self.cx.label(formula).into());
            let label = label.as_slice();
            match task {
                Task::LabelIfFormula if is_or => {
                    parts.iter().for_each(|&part| self.flatten(label, &[part]));
                }
                Task::LabelIfFormula => self.flatten(label, &parts),
                Task::FormulaIfLabel | Task::Fact if is_and => {
                    parts.iter().for_each(|&part| self.flatten(&[part], label));
                }
                Task::FormulaIfLabel | Task::Fact => self.flatten(&parts, label),
            }
            self.cx.check_limits()?;
        }

        Ok(())
    }

    /// Writes rules of HT-literals for `head ← body`.
    fn flatten(&mut self, head: &[ExprId], body: &[ExprId]) {
        let mut draft = self.drafts.take();
        if draft.open(self.cx, head, body) {
            match (&draft.head[..], &draft.body[..], &draft.compounds[..]) {
                (head, body, []) => _ = self.output.insert(self.cx.rule(head, body)),
                (&[fact], [], _) if matches!(self.cx.get(fact), Expr::And(_)) => {
                    self.agenda.request(Task::Fact, fact);
                }
                _ => self.distribute_and_label(&mut draft),
            }
        }
        self.drafts.give_back(draft);
    }

    fn distribute_and_label(&mut self, draft: &mut Draft) {
        let chosen = draft.best_distribution(self.cx);
        for index in 0..draft.compounds.len() {
            let place = draft.compounds[index];
            if Some(place) != chosen {
                *draft.at(place) = self.literal_for(place.0, *draft.at(place));
            }
        }
        let Some(place) = chosen else {
            self.output.insert(self.cx.rule(&draft.head, &draft.body));
            return;
        };
        let (distributed, mut position) = (*draft.at(place), 0);
        while let Expr::And(operands) | Expr::Or(operands) = self.cx.get(distributed)
            && let Some(&operand) = operands.get(position)
        {
            *draft.at(place) = operand;
            self.flatten(&draft.head, &draft.body);
            position += 1;
        }
    }

    /// An HT-literal that can stand for `expr`, which [`Draft::open`] has left on `side`.
    fn literal_for(&mut self, side: Half, expr: ExprId) -> ExprId {
        let (negations, core) = self.cx.peel(expr);
        // ¬¬φ is ¬L for the label of ¬φ.
        let formula = if negations == 2 { self.cx.negate(core) } else { core };
        self.agenda.request(Task::LabelIfFormula, formula);
        if side == Half::Head {
            self.agenda.request(Task::FormulaIfLabel, formula);
        }
        let label = self.cx.label(formula);
        if negations == 0 { label.into() } else { self.cx.negate(label) }
    }
}
