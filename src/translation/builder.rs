//! The options of a translation.

use super::{TranslateError, Translation, translated};
use crate::emit::{Labels, Options, SourceMap, readable};
use crate::ir::{Context, Declaration, Features, RuleId, Term, TermId};
use crate::passes;
use crate::pipeline::Pipeline;
use crate::syntax::{
    Content, Dialect, Input, Language, Loader, Reading, Source, parse_term, read_as,
};

/// Translates texts for a clingo `Control`, which may get other texts before and after.
///
/// Plain statements stay as they are, and `#show` lines are added only to hide labels.
///
/// ```
/// let step = denest::Translation::builder()
///     .part("step", ["t"])
///     .translate("on(t) :- on(t-1) or push(t).")?;
/// assert_eq!(step, "#program step(t).\non(t) :- on(t-1).\non(t) :- push(t).\n#program base.\n");
/// # Ok::<(), denest::TranslateError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct TranslationBuilder {
    dialect: Dialect,
    pipeline: Pipeline,
    /// A name and parameters. `None` is `base`.
    part: Option<(String, Vec<String>)>,
    constants: Vec<(String, String)>,
    show: Option<bool>,
    labels: Option<Labels>,
    explains: bool,
    is_readable: bool,
    skims: bool,
}

impl Default for TranslationBuilder {
    fn default() -> Self {
        Self {
            dialect: Dialect::default(),
            pipeline: passes::compact(),
            part: None,
            constants: Vec::new(),
            show: None,
            labels: None,
            explains: false,
            is_readable: false,
            skims: false,
        }
    }
}

impl TranslationBuilder {
    /// Sets the dialect of each source that has none of its own. The default is [`Dialect::Strict`].
    pub fn dialect(self, dialect: Dialect) -> Self {
        Self { dialect, ..self }
    }

    /// Sets the pipeline. The default is [`compact`](passes::compact), which stays right whatever rules are added.
    pub fn pipeline(self, pipeline: Pipeline) -> Self {
        Self { pipeline, ..self }
    }

    /// Sets the part that the text starts in. Give it the name and the parameters that you give to clingo's `add`.
    ///
    /// Labels then take the parameters as arguments, so that no two steps share one.
    pub fn part(self, name: &str, parameters: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let parameters: Vec<_> = parameters.into_iter().map(Into::into).collect();
        let is_base = name == "base" && parameters.is_empty();
        Self { part: (!is_base).then(|| (name.to_owned(), parameters)), ..self }
    }

    /// Sets the constant `name` to the term `value`, whatever a `#const` says.
    ///
    /// The text then ends in `#const name = value. [override]`, which holds for all texts of a `Control`. clingo refuses a
    /// second such line for one name, so set each constant in one text.
    pub fn constant(mut self, name: &str, value: impl ToString) -> Self {
        self.constants.retain(|(other, _)| other != name);
        self.constants.push((name.to_owned(), value.to_string()));
        self
    }

    /// Sets whether `#show` lines are added to hide the labels. By default they are, unless there is a [part](Self::part).
    ///
    /// Such lines also hide the atoms of every other text. Without them, drop the labels with
    /// [`is_label`](crate::is_label). The text's own `#show` statements are always kept.
    pub fn show(self, show: bool) -> Self {
        Self { show: Some(show), ..self }
    }

    /// Sets whether the translation is an edit of the user's own text.
    ///
    /// All that no pass changed is then copied byte for byte, with its comments and layout. A statement that changed is
    /// replaced where it stood, after the comments that it held. Labels get short names, unless there is a [part](Self::part).
    ///
    /// ```
    /// let text = "% Who is in?\nin(X) :- staff(X) or % on weekdays\n  guest(X).\n\nstaff( ann ).  % part-time\n";
    /// assert_eq!(
    ///     denest::Translation::builder().readable(true).translate(text)?,
    ///     "% Who is in?\n% on weekdays\nin(X) :- staff(X).\nin(X) :- guest(X).\n\nstaff( ann ).  % part-time\n"
    /// );
    /// # Ok::<(), denest::TranslateError>(())
    /// ```
    pub fn readable(self, is_readable: bool) -> Self {
        Self { is_readable, ..self }
    }

    /// Sets how labels are named. Two texts with short names must not meet in one `Control`.
    pub fn labels(self, labels: Labels) -> Self {
        Self { labels: Some(labels), ..self }
    }

    /// As [`Options::explain`].
    pub fn explain(self, explains: bool) -> Self {
        Self { explains, ..self }
    }

    /// Sets whether a large instance is [skimmed](crate::syntax::skim), which is quicker. Every built-in pipeline allows that.
    pub fn skim(self, skims: bool) -> Self {
        Self { skims, ..self }
    }

    /// Translates `text`. It touches no file, and ignores warnings.
    ///
    /// # Errors
    ///
    /// As [`Self::read`] and [`Self::build`].
    pub fn translate(&self, text: &str) -> Result<String, TranslateError> {
        let mut cx = Context::new();
        let input = self.read(&mut cx, [Source::new("<text>", text)], None)?;
        Ok(self.build(&mut cx, &input)?.text)
    }

    /// As [`syntax::read`](crate::syntax::read), with the dialect, the part and the constants.
    ///
    /// # Errors
    ///
    /// As that function, and [`TranslateError::Setting`].
    pub fn read(
        &self,
        cx: &mut Context,
        sources: impl IntoIterator<Item = Source>,
        loader: Option<Loader<'_>>,
    ) -> Result<Input, TranslateError> {
        let part = self.part.as_ref().map(|(name, parameters)| part(cx, name, parameters));
        let part = part.transpose()?;
        let sources = sources.into_iter().map(|source| match source.dialect {
            Some(_) => source,
            None => source.dialect(self.dialect),
        });
        let (language, skims, keeps_layout) = (Language::ForGrounder, self.skims, self.is_readable);
        let mut input =
            read_as(cx, sources, loader, Reading { language, part, skims, keeps_layout })?;
        for (name, value) in &self.constants {
            input.program.insert(overriding(cx, name, value)?);
        }
        Ok(input)
    }

    /// Translates what was [read](Self::read).
    ///
    /// # Errors
    ///
    /// As [`Translation::new`].
    pub fn build(&self, cx: &mut Context, input: &Input) -> Result<Translation, TranslateError> {
        let is_readable = input.sources.passages().any(|it| it.0.content == Content::End);
        let is_short = is_readable && self.part.is_none();
        let options = Options::new()
            .show(self.show.unwrap_or(self.part.is_none()))
            .labels(self.labels.unwrap_or(if is_short { Labels::Short } else { Labels::Hash }))
            .explain(self.explains);
        if self.explains {
            cx.keep_notes();
        }
        let program = translated(cx, input, &self.pipeline)?;
        if is_readable {
            let edited = readable(cx, &program, &input.sources, options)?;
            let map = SourceMap::of_edited(cx, &program, &input.sources, &edited);
            return Ok(Translation { program, text: edited.text, map });
        }
        let mut translation = Translation::written(cx, program, &input.sources, options)?;
        // clingo starts in the part that it is told, and the writer in `base`. The lines keep their numbers.
        if self.part.is_some() && translation.program.parts().next() == Some(None) {
            translation.text.insert_str(0, "#program base. ");
        }
        Ok(translation)
    }
}

fn part(cx: &mut Context, name: &str, parameters: &[String]) -> Result<TermId, TranslateError> {
    let arguments: Result<Vec<_>, _> =
        parameters.iter().map(|parameter| cx.term(Term::constant(parameter))).collect();
    arguments.and_then(|arguments| cx.term(Term::Function(name, &arguments))).map_err(|error| {
        TranslateError::Setting(format!(
            "a part and its parameters need names like `step`: {error}"
        ))
    })
}

/// `#const name = value. [override]`
fn overriding(cx: &mut Context, name: &str, value: &str) -> Result<RuleId, TranslateError> {
    let refused = |reason: &dyn std::fmt::Display| {
        TranslateError::Setting(format!("cannot set {name:.80?} to {value:.80?}: {reason}"))
    };
    let name = cx.term(Term::constant(name)).map_err(|error| refused(&error))?;
    let value = parse_term(cx, value).map_err(|error| refused(&error))?;
    if cx.variables_in([value]).next().is_some()
        || cx.term_features(value).has_any(Features::SEVERAL_VALUES)
    {
        return Err(refused(&"a constant has one value, and no variables"));
    }
    let declaration = Declaration::Const { name, value, overrides: Some(true) };
    let head = cx.declare(declaration).map_err(|error| refused(&error))?;
    Ok(cx.rule(&[head], &[]))
}
