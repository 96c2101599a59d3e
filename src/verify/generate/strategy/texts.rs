//! Safe programs over the whole language, as text.

use fastrand::Rng;

use super::language::Writer;
use super::variation::varied;
use crate::ir::{Context, Form, Program, RuleId};
use crate::passes::Admit;
use crate::pipeline::Pass;
use crate::syntax::{Dialect, ReadError, Source, read};

const ATTEMPTS: usize = 100;

/// An endless sequence of safe programs in clingo's dialect, over all of the language that has a meaning of its own:
/// there are no scripts, `@` calls or theory atoms. Grounding one may never end.
///
/// ```
/// use denest::verify::strategy::Texts;
///
/// let mut texts = Texts::new(denest::Form::Theory, 7);
/// let text = texts.next().unwrap();
/// assert_ne!(texts.variation_of(&text).unwrap(), text);
/// ```
#[derive(Clone, Debug)]
pub struct Texts {
    form: Form,
    rng: Rng,
}

impl Texts {
    /// The programs that `seed` fixes. Up to [`Form::HtLiteral`], their rules are plain.
    pub fn new(form: Form, seed: u64) -> Self {
        Self { form: form.max(Form::HtLiteral), rng: Rng::with_seed(seed) }
    }

    /// A safe program that differs a little from `text`, if one is found.
    pub fn variation_of(&mut self, text: &str) -> Option<String> {
        self.first_safe(|this| Some(this.any_variation(text)).filter(|other| other != text))
    }

    fn first_safe(&mut self, draw: impl Fn(&mut Self) -> Option<String>) -> Option<String> {
        let (form, mut cx) = (self.form, Context::new());
        (0..ATTEMPTS).filter_map(|_| draw(self)).find(|text| {
            parsed(&mut cx, text).is_ok_and(|it| it.form() <= form && is_admitted(&mut cx, &it))
        })
    }

    /// A text that is likely to be a safe program.
    pub(in crate::verify) fn any(&mut self) -> String {
        Writer::new(&mut self.rng, self.form).program()
    }

    pub(in crate::verify) fn crowded_rule(&mut self) -> String {
        Writer::new(&mut self.rng, self.form).crowded_rule()
    }

    pub(in crate::verify) fn loop_through_a_premise(rng: &mut Rng) -> String {
        Writer::new(rng, Form::Theory).loop_through_a_premise()
    }

    pub(in crate::verify) fn any_variation(&mut self, text: &str) -> String {
        varied(&mut self.rng, text)
    }
}

impl Iterator for Texts {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        self.first_safe(|this| Some(this.any()))
    }
}

pub(in crate::verify) fn parsed(cx: &mut Context, text: &str) -> Result<Program, ReadError> {
    Ok(read(cx, [Source::new("seed", text).dialect(Dialect::Clingo)], None)?.program)
}

/// Whether `program` has a meaning. This picks the inputs, and judges no output.
pub(in crate::verify) fn is_admitted(cx: &mut Context, program: &Program) -> bool {
    has_safe_plain_rules(cx, program)
        && (program.form() <= Form::HtLiteral || Admit.run(cx, program).is_ok())
}

pub(in crate::verify) fn has_safe_plain_rules(cx: &mut Context, program: &Program) -> bool {
    let mut rules = program.iter().zip(program.parts());
    // `Admit` looks at the nested rules alone.
    let is_safe = |(rule, part): (RuleId, _)| {
        rule.is_ground()
            || cx.get(rule).form() > Form::HtLiteral
            || matches!(Admit::unsafe_variable(cx, rule, part), Ok(None))
    };
    rules.all(is_safe)
}
