//! One rule, from how it was written to plain rules or a refusal.

use super::super::count::Forecast;
use super::binder::Binders;
use super::job::{Items, Job, Memory, Spent, Stop, Strategy, Task};
use super::narrow::narrow_scopes;
use super::scope::{Names, make_scopes_explicit};
use super::unsafety::Unsafety;
use crate::{Context, Features, IrError, Limit, PassError, Program, Refusal, RuleId, TermId};

/// A hint puts in at most this many quantifiers.
const MOST_QUANTIFIED: usize = 8;

pub(in super::super) struct Lifter {
    strategy: Strategy,
    memory: Memory,
    spent: Spent,
}

impl Lifter {
    pub(in super::super) fn new(strategy: Strategy) -> Self {
        Self { strategy, memory: Memory::default(), spent: Spent::default() }
    }

    /// Adds to `output` what stands for `rule`, which is at `position` in its program.
    pub(in super::super) fn translate(
        &mut self,
        cx: &mut Context,
        rule: RuleId,
        position: usize,
        forecast: Option<&mut Forecast>,
        output: &mut Program,
    ) -> Result<(), PassError> {
        let (task, names, has_copies) = self.normal_form(cx, rule, output.current_part())?;
        if let Some(forecast) = forecast {
            forecast.add(cx, rule, position, [&task.head, &task.body])?;
        }
        match self.write(cx, rule, (task, names, has_copies), output) {
            Ok(()) => Ok(()),
            Err(Stop::Ir(error)) => Err(error.into()),
            Err(Stop::Unsafe(variable)) => Err(self.unsafe_rule(cx, rule, variable)?.into()),
            Err(Stop::TooLarge) => {
                let (Spent { rules, literals }, limit) =
                    (self.spent, cx.limits().get(Limit::DistributedLiterals));
                Err(PassError::TooLarge {
                    rule,
                    position,
                    rules: rules as f64,
                    literals: literals as f64,
                    limit,
                })
            }
            Err(Stop::Refused([message, help], formula)) => {
                let mut refusal = Refusal::new(rule, message, help);
                refusal.formula = Some(formula);
                Err(refusal.into())
            }
        }
    }

    /// Whether `rule` can be translated in `part`.
    pub(in super::super) fn accepts(cx: &mut Context, rule: RuleId, part: Option<TermId>) -> bool {
        Self::try_apart(cx, rule, part).is_ok()
    }

    fn try_apart(cx: &mut Context, rule: RuleId, part: Option<TermId>) -> Result<(), Stop> {
        let mut lifter = Self::new(Strategy::Label);
        let normal = lifter.normal_form(cx, rule, part)?;
        lifter.write(cx, rule, normal, &mut Program::new(cx))
    }

    fn normal_form(
        &mut self,
        cx: &mut Context,
        rule: RuleId,
        part: Option<TermId>,
    ) -> Result<Normal, IrError> {
        if part != self.memory.part {
            let binders = Binders::with_parameters(
                part.map(|part| cx.get(part).arguments().to_vec()).unwrap_or_default(),
            );
            self.memory = Memory {
                part,
                binders,
                inward: std::mem::take(&mut self.memory.inward),
                ..Memory::default()
            };
        }
        self.memory.binders.clear();
        let (mut items, head_len): (Items, _) =
            (cx.get(rule).exprs().collect(), cx.get(rule).head().len());
        let [has_iff, has_scope] = [Features::IFF, Features::SCOPE]
            .map(|feature| items.iter().any(|&item| cx.features(item).has_any(feature)));
        let mut names = has_scope.then(|| Names::beside(cx, items.iter().copied()));
        if let Some(names) = &mut names {
            let (head, body) = items.split_at_mut(head_len);
            make_scopes_explicit(cx, names, head, body)?;
        }
        for item in &mut items {
            *item = self.memory.inward.normal_form(cx, *item)?;
        }
        let (head, body) = items.split_at_mut(head_len);
        if !has_iff {
            narrow_scopes(cx, head, body)?;
        }
        Ok((
            Task { head: (*head).into(), body: (*body).into(), is_classical: false },
            names,
            has_iff,
        ))
    }

    fn write(
        &mut self,
        cx: &mut Context,
        rule: RuleId,
        (task, names, has_copies): Normal,
        output: &mut Program,
    ) -> Result<(), Stop> {
        let mut job = Job {
            cx,
            output,
            memory: &mut self.memory,
            spent: &mut self.spent,
            strategy: self.strategy,
            rule,
            names,
            has_copies,
        };
        job.memory.agenda.push_back(task);
        while let Some(task) = job.memory.agenda.pop_front() {
            job.write(task).map_err(|stop| match (stop, &job.names) {
                (Stop::Unsafe(variable), Some(names)) => Stop::Unsafe(names.as_written(variable)),
                (stop, _) => stop,
            })?;
        }
        Ok(())
    }

    /// People who mean a local variable often leave out its quantifier, so the hint puts it in.
    fn unsafe_rule(
        &mut self,
        cx: &mut Context,
        rule: RuleId,
        variable: TermId,
    ) -> Result<Refusal, IrError> {
        let mut unsafety = Unsafety::of(cx, &mut self.memory.binders, rule, variable)?;
        let (mut refusal, mut words) = (unsafety.refusal(cx), Vec::new());
        while let Some((quantified, word)) =
            unsafety.quantified(cx)?.filter(|_| words.len() < MOST_QUANTIFIED)
        {
            words.push(word);
            match Self::try_apart(cx, quantified, self.memory.part) {
                Err(Stop::Unsafe(next)) => {
                    unsafety = Unsafety::of(cx, &mut self.memory.binders, quantified, next)?
                }
                Err(_) => break,
                Ok(()) => {
                    let name = cx.get(variable).as_variable().unwrap_or_default();
                    refusal.help = format!(
                        "a variable is global unless a quantifier binds it; for a local one write `{} {name}`",
                        words[0]
                    );
                    (refusal.instead, refusal.formula) = (Some(quantified), None);
                    break;
                }
            }
        }
        Ok(refusal)
    }
}

/// A rule in normal form, the names of its variables if it has scopes, and whether it had a `↔`.
type Normal = (Task, Option<Names>, bool);
