//! Measuring a grounding with clingo's Python module. This is all that a profile knows of clingo.

use std::ffi::OsString;
use std::path::Path;

use super::programs::{self, WITHOUT_WORKING_DIRECTORY};
use super::{Clingo, transcript};
use crate::solve::process::Process;
use crate::solve::{Budget, SolveError};

const LONGEST_LINE: u64 = 1 << 10;

/// What was charged to one account.
#[derive(Clone, Copy, Default)]
pub(in crate::solve) struct Spent {
    pub(in crate::solve) seconds: f64,
    pub(in crate::solve) size: u64,
    pub(in crate::solve) facts: u64,
}

pub(in crate::solve) struct Measured {
    pub(in crate::solve) accounts: Vec<Spent>,
    /// The account that clingo worked for last, if it came to any.
    pub(in crate::solve) last: Option<usize>,
    /// Why the grounding did not end.
    pub(in crate::solve) stopped_by: Option<SolveError>,
}

impl Clingo {
    /// Grounds `text` as `measure.py` describes. `on_progress` gets the account that clingo is working for.
    pub(in crate::solve) fn measure(
        &self,
        text: Vec<u8>,
        accounts: usize,
        budget: &Budget,
        mut on_progress: impl FnMut(usize),
    ) -> Result<Measured, SolveError> {
        // The user's scripts run in `__main__`, so the meter has names of its own.
        let run =
            format!("{WITHOUT_WORKING_DIRECTORY}; exec(sys.argv[1], {{'__name__': 'measure'}})");
        let python = self.path.as_deref().unwrap_or(Path::new(programs::python()));
        let code = ["-c", &run, include_str!("measure.py")].map(OsString::from);
        let command = [&[python.into()], &code[..], &self.arguments].concat();
        let mut process = Process::start_reading(&[command], text, LONGEST_LINE, budget)?;

        let mut measured =
            Measured { accounts: vec![Spent::default(); accounts], last: None, stopped_by: None };
        let error = loop {
            match process.next_line() {
                Ok(Some(line)) if line == "done" => return Ok(measured),
                Ok(Some(line)) => {
                    measured
                        .note(&line)
                        .ok_or_else(|| process.failure("its report cannot be read"))?;
                    measured.last.into_iter().for_each(&mut on_progress);
                }
                Ok(None) => match process.finish() {
                    Ok((_, words)) if transcript::lacks_module(&words) => {
                        return Err(transcript::not_installed());
                    }
                    Ok((status, words)) => break process.ended_early(status, &words),
                    Err(error) => break error,
                },
                Err(error) => break error,
            }
        };
        // A grounding that runs out of memory has shown as much as one that runs out of time.
        match (measured.last, error) {
            (None, error @ SolveError::Failed { .. }) => Err(error),
            (_, error) => Ok(Measured { stopped_by: Some(error), ..measured }),
        }
    }
}

impl Measured {
    fn note(&mut self, line: &str) -> Option<()> {
        let account = |word: &str| word.parse().ok().filter(|&it| it < self.accounts.len());
        match line.split(' ').collect::<Vec<_>>()[..] {
            [""] => {}
            ["at", number] => self.last = Some(account(number)?),
            ["spent", number, seconds, size, facts] => {
                let (number, seconds) = (account(number)?, seconds.parse().ok()?);
                self.accounts[number] =
                    Spent { seconds, size: size.parse().ok()?, facts: facts.parse().ok()? };
            }
            _ => return None,
        }
        Some(())
    }
}
