//! clingo or clasp as an external solver.

mod arguments;
mod measure;
mod models;
mod programs;
mod referee;
mod transcript;

use std::ffi::OsString;
use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

pub(super) use measure::{Measured, Spent};
pub use models::{Model, Models};
pub(crate) use referee::{Decided, Entrant, Referee, Ruling, refused};

use super::process::{Process, split_atoms};
use super::{AnswerSets, Budget, SolveError, Solver};
use crate::ir::{AtomSet, Context, Directive, Disjunctive, Expr};
use crate::{Translation, emit};
use arguments::{Input, is_given, vet};
use transcript::{Transcript, WarningHandler};

/// The ground program can be of any size, and so can an answer.
const LONGEST_ANSWER: u64 = 1 << 30;

/// Solves with clingo or clasp over a pipe. No shell is involved.
///
/// As a [`Solver`] it takes ground programs. [`solve_text`](Self::solve_text) takes any.
///
/// Unless it is given a [`path`](Self::path), it runs the first that is on `PATH` of `clingo`, `clasp`
/// and Python's module `clingo`, but prefers one of version 5.8 or later. It passes `--eq=0` and projects onto all atoms, which avoids wrong and
/// repeated answer sets that clingo 5.8.3 gives for a few programs with its default options.
#[derive(Clone, Default)]
pub struct Clingo {
    path: Option<PathBuf>,
    arguments: Vec<OsString>,
    on_warning: Option<WarningHandler>,
}

impl Clingo {
    /// The solver on `PATH`.
    pub fn new() -> Self {
        Self::default()
    }

    /// Runs this program. It is taken for clasp or for Python if its file name starts with `clasp` or
    /// `python`, and for clingo otherwise.
    #[must_use]
    pub fn path(self, path: impl Into<PathBuf>) -> Self {
        Self { path: Some(path.into()), ..self }
    }

    /// Adds arguments, such as `--configuration=trendy`. Those that change what the output means,
    /// such as `--enum-mode=brave`, make the search fail with [`SolveError::Argument`].
    #[must_use]
    pub fn args(mut self, arguments: impl IntoIterator<Item = impl Into<OsString>>) -> Self {
        self.arguments.extend(arguments.into_iter().map(Into::into));
        self
    }

    /// Calls `handler` if the solver is older than clingo 5.8: 5.4 is known to lose answer sets.
    /// It also gets what the grounder remarks, at the places of the user's text.
    #[must_use]
    pub fn on_warning(self, handler: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { on_warning: Some(Arc::new(handler)), ..self }
    }

    /// Sets the constant `name` to the term `value`, for [`solve_text`](Self::solve_text).
    #[must_use]
    pub fn constant(self, name: &str, value: &str) -> Self {
        self.args([format!("--const={name}={value}")])
    }

    /// Grounds and solves any translation. With optimisation statements, it yields optimal answer sets.
    ///
    /// clingo runs the scripts that the program holds.
    ///
    /// ```no_run
    /// use denest::solve::{Budget, Clingo};
    /// use denest::syntax::{Source, read};
    ///
    /// let mut cx = denest::Context::new();
    /// let input = read(&mut cx, [Source::new("in.lp", "1 { p(1..n) }. :~ p(X). [X]")], None)?;
    /// let translation = denest::Translation::new(&mut cx, &input, &denest::passes::compact())?;
    /// for model in Clingo::new().constant("n", "3").solve_text(&cx, &translation, &Budget::new())? {
    ///     let model = model?;
    ///     println!("{:?} costs {:?}", model.shown, model.costs);
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the search cannot start. Later failures, such as an unsafe rule, are items of the iterator.
    pub fn solve_text<'a>(
        &self,
        cx: &Context,
        translation: &'a Translation,
        budget: &Budget,
    ) -> Result<Models<'a>, SolveError> {
        let program = &translation.program;
        program.check_context(cx).map_err(emit::EmitError::from)?;
        let has = |wanted| {
            let mut heads = program.iter().flat_map(|rule| cx.get(rule).head());
            heads.any(|&head| matches!(cx.get(head), Expr::Directive(found, _) if found == wanted))
        };
        let (mut text, mut options) = (translation.text.clone(), vec!["--opt-mode=optN"]);
        // A projection would miss the atoms of later steps.
        if !program.is_multi_shot(cx) && !is_given(&self.arguments, "project") {
            options.push("--project=project");
            text.extend(
                emit::signatures(cx, program).iter().map(|each| format!("#project {each}.\n")),
            );
        }
        let commands = self.commands(Input::Text, &options, budget)?;
        let process = Process::start_reading(&commands, text.into_bytes(), LONGEST_ANSWER, budget)?;
        let transcript = Transcript::new(process, self.on_warning.clone(), Some(translation));
        Ok(Models::new(transcript, has(Directive::Minimize) || has(Directive::Script), budget))
    }

    /// The command lines to try in turn.
    fn commands(
        &self,
        input: Input,
        options: &[&str],
        budget: &Budget,
    ) -> Result<Vec<Vec<OsString>>, SolveError> {
        vet(&self.arguments, input)?;
        let paths = match (&self.path, input) {
            (Some(path), _) => vec![path.clone()],
            (None, Input::Aspif) => {
                programs::recent_first(&["clingo", "clasp", programs::python()], budget)
            }
            (None, Input::Text) => programs::recent_first(&["clingo", programs::python()], budget),
        };
        let count = budget.max_answer_sets().and_then(|count| i32::try_from(count).ok());
        let models = format!("--models={}", count.unwrap_or(0));
        let command = |path: PathBuf| {
            let is_clasp = programs::name_of(&path).starts_with("clasp");
            let mut own =
                Vec::from_iter((input == Input::Aspif && !is_clasp).then_some("--mode=clasp"));
            own.extend(["--outf=0", "--verbose=1", &models].iter().chain(options));
            // With its equivalence preprocessing, clasp 3.4 loses or gains answer sets of a few programs.
            own.extend((!is_given(&self.arguments, "eq")).then_some("--eq=0"));
            let own = own.into_iter().map(OsString::from);
            programs::command(&path)
                .into_iter()
                .chain(own)
                .chain(self.arguments.iter().cloned())
                .collect()
        };
        Ok(paths.into_iter().map(command).collect())
    }
}

impl fmt::Debug for Clingo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Clingo")
            .field("path", &self.path)
            .field("arguments", &self.arguments)
            .finish_non_exhaustive()
    }
}

impl Solver for Clingo {
    fn solve<'a>(
        &self,
        program: Disjunctive<'a>,
        budget: &Budget,
    ) -> Result<AnswerSets<'a>, SolveError> {
        let mut input = Vec::new();
        emit::write_aspif(program, emit::Options::new(), true, &mut input)?;
        // Without a projection onto all atoms, clasp 3.4 repeats some answer sets.
        let options: &[_] =
            if is_given(&self.arguments, "project") { &[] } else { &["--project=project"] };
        let process =
            Process::start(&self.commands(Input::Aspif, options, budget)?, input, budget)?;
        let mut transcript = Transcript::new(process, self.on_warning.clone(), None);
        let mut next = move || {
            let Some(line) = transcript.next_answer()? else {
                return transcript.confirm(true).map(|()| None);
            };
            let unknown =
                |atom| transcript.failure(&format!("it printed the unknown atom `{atom:.80}`"));
            let atoms = split_atoms(&line, ' ');
            let atoms =
                atoms.map(|atom| program.context().find_atom(atom).ok_or_else(|| unknown(atom)));
            atoms.collect::<Result<AtomSet, _>>().map(Some)
        };
        Ok(AnswerSets::new(std::iter::from_fn(move || next().transpose()), budget))
    }
}
