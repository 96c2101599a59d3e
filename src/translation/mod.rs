//! Text to text, in one call.

mod builder;

pub use builder::TranslationBuilder;

use crate::emit::{self, EmitError, Options, SourceMap};
use crate::ir::{Context, Label, Program};
use crate::passes;
use crate::pipeline::{PassError, Pipeline};
use crate::syntax::{Input, ReadError, Source, Sources, skim};

/// Translates any program into text for clingo, with [`compact`](passes::compact) and in the strict dialect.
///
/// The text is a whole program: it belongs in the part `base`, and its `#show` lines hide all atoms that it does not name.
/// For one of several texts in a clingo `Control`, use [`Translation::builder`].
///
/// It touches no file, so `#include` of one is an error.
///
/// ```
/// let flat = denest::translate("sink(X) :- node(X), not exists Y (edge(X,Y)).")?;
/// assert_eq!(flat, "sink(X) :- node(X), not edge(X,_).\n");
/// # Ok::<(), denest::TranslateError>(())
/// ```
///
/// # Errors
///
/// If the text is no program, a rule is unsafe or refused, or a [`Limit`](crate::Limit) is passed.
pub fn translate(text: &str) -> Result<String, TranslateError> {
    let mut cx = Context::new();
    let input = skim(&mut cx, [Source::new("<text>", text)], None)?;
    Ok(Translation::new(&mut cx, &input, &passes::compact())?.text)
}

/// Whether `symbol`, as a solver prints it, is a label. Drop those from an answer set that no `#show` has filtered.
///
/// ```
/// assert!(denest::is_label("aux_0123456789abcdef0123456789abcdef(1,a)"));
/// assert!(!denest::is_label("aux_1") && !denest::is_label("p(aux_0123456789abcdef0123456789abcdef)"));
/// ```
pub fn is_label(symbol: &str) -> bool {
    Label::is_name(symbol.split_once('(').map_or(symbol, |(name, _)| name))
}

/// Text for clingo, and the way back from its lines to the user's.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Translation {
    /// The output of the pipeline.
    pub program: Program,
    /// What [`emit::gringo`] writes for it.
    pub text: String,
    /// What its lines and labels stand for.
    pub map: SourceMap,
}

impl Translation {
    /// Starts a translation with options.
    pub fn builder() -> TranslationBuilder {
        TranslationBuilder::default()
    }

    /// Runs `pipeline` on what was [read](crate::syntax::read) or [skimmed](skim), and writes the result.
    ///
    /// # Errors
    ///
    /// As [`translate`], or if the pipeline leaves the program nested.
    pub fn new(
        cx: &mut Context,
        input: &Input,
        pipeline: &Pipeline,
    ) -> Result<Self, TranslateError> {
        let program = translated(cx, input, pipeline)?;
        Self::written(cx, program, &input.sources, Options::new())
    }

    fn written(
        cx: &Context,
        program: Program,
        sources: &Sources,
        options: Options,
    ) -> Result<Self, TranslateError> {
        let mut text = Vec::new();
        emit::gringo(cx, &program, options, &mut text)?;
        emit::skimmed_facts(sources, &mut text)?;
        let text = String::from_utf8(text)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned());
        Ok(Self { text, map: SourceMap::new(cx, &program, sources), program })
    }
}

/// Runs `pipeline`, and gives its error a place if it has one.
fn translated(
    cx: &mut Context,
    input: &Input,
    pipeline: &Pipeline,
) -> Result<Program, TranslateError> {
    pipeline.run(cx, &input.program).map_err(|error| match input.sources.locate(cx, &error) {
        Some(diagnostic) => TranslateError::Text(ReadError::new(diagnostic, input.sources.clone())),
        None => TranslateError::Pass(error),
    })
}

/// Why a text was not translated.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum TranslateError {
    /// Something is wrong at a known place: the syntax, or a rule that is unsafe or refused.
    #[error(transparent)]
    Text(#[from] ReadError),
    /// A pass failed for another reason.
    #[error(transparent)]
    Pass(#[from] PassError),
    /// The result cannot be written.
    #[error(transparent)]
    Emit(#[from] EmitError),
    /// A part or a constant that a [`TranslationBuilder`] was given is malformed.
    #[error("{0}")]
    Setting(String),
}
