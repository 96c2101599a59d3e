//! | file | says |
//! |---|---|
//! | `faults` | which nestings are refused |
//! | `examiner` | whether each rule of the distributed form is safe |
//! | `unsafety` | what to say of an unsafe variable |
//! | `hints` | what its author may have meant to write |
//! | `leniency` | which unsafe plain rules clingo may take |

mod examiner;
mod faults;
mod hints;
mod leniency;
mod unsafety;

use super::cycles::Cycles;
use super::nested::{Outcome, Stop, chain_pass, rewrite_nested};
use super::values::Values;
use crate::{Context, Form, Guarantees, PassError, Program, Refusal, RuleId, TermId};
use examiner::Examiner;
use faults::{Fault, first_fault};
use leniency::Leniency;
use unsafety::Unsafety;

/// `admit`: changes nothing, and [refuses](Refusal) the rules that are unsafe or have no one meaning to translate.
///
/// | refused | because | write |
/// |---|---|---|
/// | a rule whose distributed form is not safe | clingo would refuse that | an atom or a quantifier for the variable |
/// | an interval or a pool that `not (…)` reaches | "none" and "not all" are both expected | `exists` |
/// | `exists` in a head | it does not say which values to try | `not not exists`, a conditional literal or a choice |
/// | `forall`, `->` or an aggregate in a premise | a label there is wrong under recursion | `not not` |
///
/// The conditions of a body's aggregates and of conditional literals are premises too. The last row
/// does not apply under `not`, in constraints or in directives, nor to `->` in a rule with no variables.
///
/// The other passes of the chain expect that it has run.
///
/// ```
/// # use denest::{Context, Pass, PassError, passes::Admit, syntax::{Source, read}};
/// # let mut cx = Context::new();
/// let before = "h :- not (p(1..3) | q).";
/// # let before = read(&mut cx, [Source::new("", before)], None)?.program;
/// let Err(PassError::Refused(refusal)) = Admit.run(&mut cx, &before) else { panic!() };
/// let instead = cx.display(refusal.instead.unwrap()).to_string();
/// assert_eq!(instead, "h :- not (exists V (V = 1..3 and p(V)) | q).");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Admit;

/// As [`Admit`], but it takes a premise that no recursion of the program runs through.
#[derive(Clone, Copy, Debug)]
pub(crate) struct AdmitWhole;

/// As [`Admit`], but an interval under `not (…)` means what it does in the distributed form.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CheckSafety;

chain_pass!(
    Admit,
    "admit",
    Guarantees::PSM | Guarantees::STRONGLY_EQUIVALENT,
    from HtNnf,
    leaves HtNnf
);
chain_pass!(
    CheckSafety,
    "check-safety",
    Guarantees::PSM | Guarantees::STRONGLY_EQUIVALENT,
    from HtNnf,
    leaves HtNnf
);
chain_pass!(
    AdmitWhole,
    "admit-whole",
    Guarantees::POLYNOMIAL | Guarantees::STRONGLY_EQUIVALENT,
    from HtNnf,
    leaves HtNnf
);

impl Admit {
    /// A variable that is unsafe in `rule`, plain or nested, if it stands in `part` of a program.
    ///
    /// # Errors
    ///
    /// If the rule has a head that is refused, or past a [`Limit`](crate::Limit).
    pub fn unsafe_variable(
        cx: &mut Context,
        rule: RuleId,
        part: Option<TermId>,
    ) -> Result<Option<TermId>, PassError> {
        Examiner::new(cx, Values::default())
            .unsafe_variable(cx, rule, part)
            .map_err(|stop| stop.about(cx, rule, 0))
    }

    /// Checks that the plain rules of `program` are safe. The pass leaves these to clingo.
    ///
    /// # Errors
    ///
    /// A [`Refusal`] of the first that is not, or a [`Limit`](crate::Limit).
    pub fn check_plain_rules(cx: &mut Context, program: &Program) -> Result<(), PassError> {
        Self::visit_objections(cx, program, |_, error| Err(error))
    }

    /// The first `most` plain rules of `program` that clingo is sure to refuse as unsafe, each with its cause.
    ///
    /// It leaves out a rule that clingo may drop before it checks it, such as `p(X) :- 1 < 0.`
    pub fn unsafe_plain_rules(cx: &mut Context, program: &Program, most: usize) -> Vec<Refusal> {
        let (leniency, mut found) = (Leniency::of(cx, program), Vec::new());
        _ = Self::visit_objections(cx, program, |cx, error| {
            let PassError::Refused(refusal) = error else { return Err(()) };
            let is_sure =
                refusal.variable.is_some_and(|it| !leniency.may_excuse(cx, refusal.rule, it));
            found.extend((is_sure && found.len() < most).then_some(*refusal));
            if found.len() < most { Ok(()) } else { Err(()) }
        });
        found
    }

    /// Gives `visit` what is wrong with each plain rule, until it fails.
    fn visit_objections<E>(
        cx: &mut Context,
        program: &Program,
        mut visit: impl FnMut(&Context, PassError) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut judge = Judge::new(cx, program, Cycles::default(), true);
        for (position, (rule, part)) in program.iter().zip(program.parts()).enumerate() {
            if !cx.get(rule).is_ground()
                && cx.get(rule).form() <= Form::HtLiteral
                && let Err(stop) = judge.check(cx, rule, part)
            {
                visit(cx, stop.about(cx, rule, position))?;
            }
        }
        Ok(())
    }

    fn translate(self, cx: &mut Context, program: &Program) -> Result<Program, PassError> {
        Judge::new(cx, program, Cycles::default(), false).admit(cx, program)
    }
}

impl CheckSafety {
    fn translate(self, cx: &mut Context, program: &Program) -> Result<Program, PassError> {
        Judge::new(cx, program, Cycles::default(), true).admit(cx, program)
    }
}

impl AdmitWhole {
    fn translate(self, cx: &mut Context, program: &Program) -> Result<Program, PassError> {
        Judge::new(cx, program, Cycles::of_whole(cx, program), false).admit(cx, program)
    }
}

/// Why a rule is not admitted.
enum Objection {
    Fault(Fault),
    Unsafe(Unsafety),
}

struct Judge {
    examiner: Examiner,
    cycles: Cycles,
    allows_several: bool,
}

impl Judge {
    fn new(cx: &Context, program: &Program, cycles: Cycles, allows_several: bool) -> Self {
        Self { examiner: Examiner::new(cx, Values::of(cx, program)), cycles, allows_several }
    }

    fn admit(mut self, cx: &mut Context, program: &Program) -> Result<Program, PassError> {
        rewrite_nested(cx, program, |cx, rule, _, output| {
            if !rule.is_ground() {
                self.check(cx, rule.id(), output.current_part())?;
            }
            output.insert(rule.id());
            Ok(())
        })
    }

    fn check(&mut self, cx: &mut Context, rule: RuleId, part: Option<TermId>) -> Outcome {
        let Some(objection) = self.objection(cx, rule, part)? else { return Ok(()) };
        let mut refusal = match &objection {
            Objection::Unsafe(unsafety) => unsafety.refusal(cx)?,
            Objection::Fault(Fault { words: [message, help], formula, .. }) => {
                let mut refusal = Refusal::new(rule, *message, *help);
                refusal.formula = Some(*formula);
                refusal
            }
        };
        self.suggest(cx, objection, part, &mut refusal)?;
        Err(Stop::Other(Box::new(refusal.into())))
    }

    fn objection(
        &mut self,
        cx: &mut Context,
        rule: RuleId,
        part: Option<TermId>,
    ) -> Outcome<Option<Objection>> {
        if let Some(fault) = first_fault(cx, rule, &mut self.cycles, self.allows_several)? {
            return Ok(Some(Objection::Fault(fault)));
        }
        let Some(variable) = self.examiner.unsafe_variable(cx, rule, part)? else {
            return Ok(None);
        };
        Ok(Some(Objection::Unsafe(Unsafety::of(cx, &mut self.examiner.safety, rule, variable)?)))
    }
}
