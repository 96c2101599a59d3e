//! Text to text, in one call.

use crate::emit::{self, EmitError, Options, SourceMap};
use crate::ir::{Context, Program};
use crate::passes;
use crate::pipeline::{PassError, Pipeline};
use crate::syntax::{Input, ReadError, Source, read};

/// Translates any program into text for clingo, with [`compact`](passes::compact) and in the strict dialect.
///
/// It touches no file, so `#include` of one is an error. [`Translation`] leaves you the choices.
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
    let input = read(&mut cx, [Source::new("<text>", text)], None)?;
    Ok(Translation::new(&mut cx, &input, &passes::compact())?.text)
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
    /// Runs `pipeline` on what was [`read`], and writes the result.
    ///
    /// # Errors
    ///
    /// As [`translate`], or if the pipeline leaves the program nested.
    pub fn new(
        cx: &mut Context,
        input: &Input,
        pipeline: &Pipeline,
    ) -> Result<Self, TranslateError> {
        let program = pipeline.run(cx, &input.program).map_err(|error| {
            match input.sources.locate(cx, &error) {
                Some(diagnostic) => {
                    TranslateError::Text(ReadError::new(diagnostic, input.sources.clone()))
                }
                None => TranslateError::Pass(error),
            }
        })?;
        let mut text = Vec::new();
        emit::gringo(cx, &program, Options::new(), &mut text)?;
        let text = String::from_utf8(text)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned());
        Ok(Self { text, map: SourceMap::new(cx, &program, &input.sources), program })
    }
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
}
