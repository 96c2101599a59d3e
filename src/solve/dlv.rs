//! DLV as an external solver.

use std::ffi::OsString;
use std::path::PathBuf;

use super::process::{Process, split_atoms};
use super::{AnswerSets, Budget, SolveError, Solver};
use crate::emit;
use crate::ir::{AtomSet, Disjunctive, Label};

/// Solves with classic DLV, by text over a pipe. No shell is involved.
///
/// It follows DLV's manual, and is tested only against output in the manual's format, not against DLV.
#[derive(Clone, Debug)]
pub struct Dlv {
    path: PathBuf,
    arguments: Vec<OsString>,
}

impl Dlv {
    /// The `dlv` on `PATH`, with its default options.
    pub fn new() -> Self {
        Self { path: "dlv".into(), arguments: Vec::new() }
    }

    /// Runs this program.
    #[must_use]
    pub fn path(self, path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), ..self }
    }

    /// Adds arguments. Any that may change what the output means makes the search fail with
    /// [`SolveError::Argument`].
    #[must_use]
    pub fn args(mut self, arguments: impl IntoIterator<Item = impl Into<OsString>>) -> Self {
        self.arguments.extend(arguments.into_iter().map(Into::into));
        self
    }
}

impl Default for Dlv {
    fn default() -> Self {
        Self::new()
    }
}

impl Solver for Dlv {
    fn solve<'a>(
        &self,
        program: Disjunctive<'a>,
        budget: &Budget,
    ) -> Result<AnswerSets<'a>, SolveError> {
        self.arguments.iter().try_for_each(|argument| vet(&argument.to_string_lossy()))?;
        let mut input = Vec::new();
        emit::dlv(program, emit::Options::new(), &mut input)?;
        let mut command = vec![self.path.clone().into(), "-silent".into()];
        // DLV would read a larger count modulo 2³².
        let count = budget.max_answer_sets().and_then(|count| i32::try_from(count).ok());
        command.extend(count.map(|count| format!("-n={count}").into()));
        command.extend(self.arguments.iter().cloned());
        // `--` makes DLV read standard input.
        command.push("--".into());

        let process = Process::start(&[command], input, budget)?;
        let mut output = Output { program, process, has_answer: false };
        Ok(AnswerSets::new(std::iter::from_fn(move || output.next().transpose()), budget))
    }
}

/// Lets through only what tunes the search. DLV has no long options, so those are for a wrapper.
fn vet(argument: &str) -> Result<(), SolveError> {
    const HARMLESS: [&str; 6] = ["-silent", "-nofinitecheck", "-OR", "-OG", "-OH", "-OP"];
    let is_harmless = HARMLESS.iter().any(|start| argument.starts_with(start))
        || ["-O0", "-OS", "-OS-"].contains(&argument)
        || argument.starts_with("-N=")
        || argument.strip_prefix("--").is_some_and(|name| !name.is_empty());
    let reason = "with it, DLV may print sets that are no answer sets, or leave some out";
    if is_harmless {
        Ok(())
    } else {
        Err(SolveError::Argument { argument: argument.to_owned(), reason })
    }
}

/// Reads DLV's output: one `{a, b}` a line, and nothing if there is no answer set.
struct Output<'a> {
    program: Disjunctive<'a>,
    process: Process,
    has_answer: bool,
}

impl Output<'_> {
    fn next(&mut self) -> Result<Option<AtomSet>, SolveError> {
        while let Some(line) = self.process.next_line()? {
            if !line.is_empty() {
                self.has_answer = true;
                let unreadable =
                    || self.process.failure(&format!("its output `{line:.80}` cannot be read"));
                return self.answer_set(&line).map(Some).ok_or_else(unreadable);
            }
        }
        // Silence means "no answer set", so it counts only if nothing hints at a failure.
        match self.process.finish()? {
            (status, errors) if status.success() && (self.has_answer || errors.is_empty()) => {
                Ok(None)
            }
            (status, errors) => Err(self.process.ended_early(status, &errors)),
        }
    }

    fn answer_set(&self, line: &str) -> Option<AtomSet> {
        let (cx, program) = (self.program.context(), self.program.program());
        let mut atoms = split_atoms(line.strip_prefix('{')?.strip_suffix('}')?, ',')
            .filter(|name| !Label::is_name(name))
            .map(|name| cx.find_atom(name))
            .collect::<Option<AtomSet>>()?;
        atoms.retain(|&atom| program.shows(cx, atom));
        Some(atoms)
    }
}
