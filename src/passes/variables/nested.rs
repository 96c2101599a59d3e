//! Which rules the chain takes, and how a step gives one up.

use super::Items;
use crate::{
    Context, ExprId, Features, Form, IrError, Limit, PassError, Program, Refusal, Rule, RuleId,
};

/// A ground arrow reads best as a conditional literal. Only the ground passes keep a large nest of them linear.
const LARGEST_GROUND_THEORY: u32 = 24;

/// The two lists of a rule, free to be changed.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Draft {
    pub(crate) head: Items,
    pub(crate) body: Items,
}

impl Draft {
    pub(crate) fn of(rule: Rule<'_>) -> Self {
        Self { head: Items::from_slice(rule.head()), body: Items::from_slice(rule.body()) }
    }

    pub(crate) fn items(&self) -> impl Iterator<Item = ExprId> {
        self.head.iter().chain(&self.body).copied()
    }

    pub(crate) fn has(&self, cx: &Context, features: Features) -> bool {
        self.items().any(|item| cx.features(item).has_any(features))
    }

    pub(crate) fn build(&self, cx: &mut Context) -> RuleId {
        cx.rule(&self.head, &self.body)
    }
}

/// Why a step gave up a rule.
pub(crate) enum Stop {
    Ir(IrError),
    TooLarge(Copies),
    /// The cause and the help, and the formula at fault.
    Refused([&'static str; 2], ExprId),
    Other(Box<PassError>),
}

pub(crate) type Outcome<T = ()> = Result<T, Stop>;

impl From<IrError> for Stop {
    fn from(error: IrError) -> Self {
        Self::Ir(error)
    }
}

impl From<PassError> for Stop {
    fn from(error: PassError) -> Self {
        Self::Other(Box::new(error))
    }
}

impl Stop {
    pub(crate) fn about(self, cx: &Context, rule: RuleId, position: usize) -> PassError {
        match self {
            Self::Ir(error) => error.into(),
            Self::Other(error) => *error,
            Self::TooLarge(Copies { rules, literals }) => {
                let limit = cx.limits().get(Limit::DistributedLiterals);
                PassError::TooLarge {
                    rule,
                    position,
                    rules: rules as f64,
                    literals: literals as f64,
                    limit,
                }
            }
            Self::Refused([message, help], formula) => {
                let mut refusal = Refusal::new(rule, message, help);
                refusal.formula = Some(formula);
                refusal.into()
            }
        }
    }
}

/// How much has been copied where no label would do.
#[derive(Clone, Copy, Default)]
pub(crate) struct Copies {
    rules: usize,
    literals: usize,
}

impl Copies {
    /// Counts `copies` of a rule with this many `literals`.
    pub(crate) fn add(&mut self, cx: &Context, copies: usize, literals: usize) -> Outcome {
        self.rules += copies;
        self.literals = self.literals.saturating_add(copies.saturating_mul(literals));
        let is_over = self.literals > cx.limits().get(Limit::DistributedLiterals);
        if is_over { Err(Stop::TooLarge(*self)) } else { Ok(()) }
    }
}

/// Tells the rules that the chain takes: those that clingo does not read, and that are not left to the ground passes.
pub(crate) struct Nested<'a> {
    program: &'a Program,
    takes_ground_rules: Option<bool>,
}

impl<'a> Nested<'a> {
    pub(crate) fn of(program: &'a Program) -> Self {
        Self { program, takes_ground_rules: None }
    }

    #[inline]
    pub(crate) fn has(&mut self, cx: &Context, rule: Rule<'_>) -> bool {
        let program = self.program;
        let size = || rule.exprs().fold(0, |size, expr| cx.tree_size(expr).saturating_add(size));
        let is_open_ended =
            || program.is_multi_shot(cx) || !program.computed_constants(cx).is_empty();
        rule.form() > Form::HtLiteral
            && !program.is_ground()
            && (!rule.is_ground()
                || *self.takes_ground_rules.get_or_insert_with(is_open_ended)
                || (rule.form() == Form::Theory && size() <= LARGEST_GROUND_THEORY))
    }
}

/// Lets `step` add to the output what stands for each nested rule, given its position. The others stay.
pub(crate) fn rewrite_nested(
    cx: &mut Context,
    program: &Program,
    step: impl FnMut(&mut Context, Rule<'_>, usize, &mut Program) -> Outcome,
) -> Result<Program, PassError> {
    let mut nested = Nested::of(program);
    rewrite_chosen(cx, program, |cx, rule| nested.has(cx, rule), step)
}

pub(crate) fn rewrite_chosen(
    cx: &mut Context,
    program: &Program,
    mut is_chosen: impl FnMut(&Context, Rule<'_>) -> bool,
    mut step: impl FnMut(&mut Context, Rule<'_>, usize, &mut Program) -> Outcome,
) -> Result<Program, PassError> {
    let mut positions = 0..;
    program.rewrite(cx, |cx, rule, output| {
        let position = positions.next().unwrap_or_default();
        if is_chosen(cx, rule) {
            return step(cx, rule, position, output)
                .map_err(|stop| stop.about(cx, rule.id(), position));
        }
        output.insert(rule.id());
        Ok(())
    })
}

/// Makes a [`Pass`](crate::Pass) of a type with a method `translate`. It skips programs narrower than `from`,
/// and may widen the others to `leaves`. By default it skips plain programs, and may write quantifiers and arrows.
macro_rules! chain_pass {
    ($pass:ty, $name:literal, $($rest:tt)*) => {
        chain_pass!($pass, self => $name, $($rest)*);
    };
    ($pass:ty, $this:ident => $name:expr, $guarantees:expr) => {
        chain_pass!($pass, $this => $name, $guarantees, from HtNnf, leaves Theory);
    };
    ($pass:ty, $this:ident => $name:expr, $guarantees:expr, from $narrowest:ident, leaves $widest:ident) => {
        impl $crate::Pass for $pass {
            fn name(&$this) -> &str {
                $name
            }

            fn requires(&self) -> $crate::Form {
                $crate::Form::Theory
            }

            fn produces(&self, input: $crate::Form) -> $crate::Form {
                if input >= $crate::Form::$narrowest { input.max($crate::Form::$widest) } else { input }
            }

            fn guarantees(&$this) -> $crate::Guarantees {
                $guarantees
            }

            fn handles_variables(&self) -> bool {
                true
            }

            fn is_needed(&self, _: &$crate::Context, program: &$crate::Program) -> bool {
                !program.is_ground() && program.form() >= $crate::Form::$narrowest
            }

            fn run(
                &self,
                cx: &mut $crate::Context,
                program: &$crate::Program,
            ) -> Result<$crate::Program, $crate::PassError> {
                match program.check(cx, $crate::Form::Theory) {
                    Ok(()) | Err($crate::IrError::NeedsGrounding) => self.translate(cx, program),
                    Err(error) => Err(error.into()),
                }
            }
        }
    };
}

pub(crate) use chain_pass;
