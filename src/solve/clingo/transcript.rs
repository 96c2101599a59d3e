//! Reading clasp's text output.

use std::sync::Arc;

use crate::Translation;
use crate::solve::SolveError;
use crate::solve::process::Process;

pub(super) type WarningHandler = Arc<dyn Fn(&str) + Send + Sync>;

/// clasp's exit codes: without an answer set, with some, and with all.
const UNSATISFIABLE: i32 = 20;
const SATISFIABLE: i32 = 10;
const EXHAUSTED: i32 = 30;

pub(super) struct Transcript<'a> {
    process: Process,
    on_warning: Option<WarningHandler>,
    translation: Option<&'a Translation>,
    put_back: Option<String>,
    answers: usize,
    is_satisfiable: Option<bool>,
    /// What follows `Models :`. It ends in `+` if the search was not exhausted.
    reported_count: Option<String>,
    has_several_calls: bool,
    pub(super) has_optimum: bool,
    /// How many searches have begun. A script or `incmode` may start several.
    pub(super) calls: usize,
}

impl<'a> Transcript<'a> {
    pub(super) fn new(
        process: Process,
        on_warning: Option<WarningHandler>,
        translation: Option<&'a Translation>,
    ) -> Self {
        Self {
            process,
            on_warning,
            translation,
            put_back: None,
            answers: 0,
            is_satisfiable: None,
            reported_count: None,
            has_several_calls: false,
            has_optimum: false,
            calls: 0,
        }
    }

    /// The line of the next answer, or `None` at the end of the output.
    pub(super) fn next_answer(&mut self) -> Result<Option<String>, SolveError> {
        while let Some(line) =
            self.put_back.take().map_or_else(|| self.process.next_line(), |line| Ok(Some(line)))?
        {
            match line.split_whitespace().take(3).collect::<Vec<_>>()[..] {
                ["Answer:", ..] => {
                    return Ok(self.process.next_line()?.inspect(|_| self.answers += 1));
                }
                ["Solving..."] => self.calls += 1,
                ["SATISFIABLE"] => self.is_satisfiable = Some(true),
                ["UNSATISFIABLE"] => self.is_satisfiable = Some(false),
                ["OPTIMUM", "FOUND"] => {
                    (self.is_satisfiable, self.has_optimum) = (Some(true), true)
                }
                ["Models", ":", count] => self.reported_count = Some(count.to_owned()),
                ["Calls", ":", count] => self.has_several_calls = count != "1",
                [tool, "version", version] => self.check_version(tool, version),
                _ => {}
            }
        }
        Ok(None)
    }

    /// The costs of the answer that was just read. There are none if nothing is left to optimise.
    pub(super) fn costs(&mut self) -> Result<Vec<i64>, SolveError> {
        let line =
            self.process.next_line()?.ok_or_else(|| self.failure("its output is cut short"))?;
        let Some(costs) = line.strip_prefix("Optimization:") else {
            self.put_back = Some(line);
            return Ok(Vec::new());
        };
        let costs: Result<_, _> = costs.split_whitespace().map(str::parse).collect();
        costs.map_err(|_| self.failure(&format!("its output `{line:.80}` cannot be read")))
    }

    pub(super) fn failure(&self, reason: &str) -> SolveError {
        self.process.failure(reason)
    }

    /// Waits for the solver, and checks that it ended in order and, if `wants_all`, left nothing out.
    pub(super) fn confirm(&mut self, wants_all: bool) -> Result<(), SolveError> {
        let (status, error_output) = self.process.finish()?;
        let count_agrees = self.reported_count.as_ref().map(|count| {
            let count = if wants_all { count } else { count.trim_end_matches('+') };
            count == self.answers.to_string()
        });
        let is_in_order = match status.code() {
            // A wrapper around `python -m clingo` exits with 0 whatever happened, so only its summary can tell.
            Some(0) => count_agrees == Some(true),
            _ if count_agrees == Some(false) => false,
            // The status is that of the last call, and an earlier one may have had answers.
            Some(UNSATISFIABLE) => self.answers == 0 || self.has_several_calls,
            Some(SATISFIABLE) => self.answers > 0 && !wants_all,
            Some(EXHAUSTED) => self.answers > 0,
            _ => false,
        };
        let messages = self.messages(&error_output);
        let has_verdict = self
            .is_satisfiable
            .is_some_and(|it| it == (self.answers > 0) || self.has_several_calls);
        if is_in_order && has_verdict {
            self.on_warning
                .iter()
                .for_each(|warn| messages.iter().for_each(|message| warn(message)));
            Ok(())
        } else if lacks_module(&error_output) {
            Err(not_installed())
        } else if messages.iter().any(|message| message.contains(": error: ")) {
            Err(self.failure(&format!("it refused the program\n{}", messages.join("\n"))))
        } else {
            Err(self.process.ended_early(status, &error_output))
        }
    }

    /// What the grounder said of the user's statements, at their places.
    fn messages(&self, error_output: &str) -> Vec<String> {
        let Some(translation) = self.translation else { return Vec::new() };
        let own_lines = translation.text.lines().count();
        let is_about_the_program = |message: &&str| match message.strip_prefix("-:") {
            Some(place) => place
                .split(':')
                .next()
                .and_then(|line| line.parse().ok())
                .is_some_and(|line: usize| line <= own_lines),
            None => message.starts_with('<'),
        };
        let messages = error_output.split("\n\n").map(str::trim).filter(is_about_the_program);
        let rewritten = messages.map(|message| translation.map.rewrite("-", message));
        rewritten.collect::<indexmap::IndexSet<_>>().into_iter().collect()
    }

    fn check_version(&self, tool: &str, version: &str) {
        if let Some(warn) = self.on_warning.as_ref().filter(|_| is_old(tool, version)) {
            warn(&format!(
                "{tool} {version} is older than clingo 5.8 (clasp 3.4), and old versions lose answer sets of some disjunctive programs"
            ));
        }
    }
}

/// The version of an application that is built on clingo says nothing of clingo's.
pub(super) fn is_old(tool: &str, version: &str) -> bool {
    let oldest = match tool {
        "clingo" | "pyclingo" => [5, 8],
        // It comes with clingo 5.8.
        "clasp" => [3, 4],
        _ => return false,
    };
    let numbers: Vec<u32> = version.split('.').map_while(|number| number.parse().ok()).collect();
    numbers[..] < oldest[..]
}

pub(super) fn lacks_module(error_output: &str) -> bool {
    error_output.replace('\'', "").contains("No module named clingo")
}

pub(super) fn not_installed() -> SolveError {
    let reason = "it is not installed; run `pip install 'clingo>=5.8'`, or give its path";
    SolveError::Unavailable { solver: "clingo".to_owned(), reason: reason.to_owned() }
}
