//! Printing answer sets as they are found.

use std::io::{self, Write};

use denest::solve::SolveError;

use super::failure::{Failure, Outcome};
use super::{progress, report};

const JSON_START: &str = "{\"answer_sets\": [";

#[derive(Default)]
pub(crate) struct Answers {
    as_json: bool,
    /// Each run of answer sets with the same costs. There are several only if a program solves several times.
    runs: Vec<Run>,
    count: usize,
    stopped_by: Option<SolveError>,
}

struct Run {
    costs: Vec<i64>,
    is_optimal: bool,
    length: usize,
}

impl Run {
    fn print(&self) -> io::Result<()> {
        let proof = if self.is_optimal { "optimal" } else { "not proven optimal" };
        if self.costs.is_empty() {
            Ok(())
        } else {
            print(&format!("costs: {} ({proof})\n", joined(&self.costs)))
        }
    }
}

impl Answers {
    pub(crate) fn new(as_json: bool) -> Self {
        Self { as_json, ..Self::default() }
    }

    /// Takes the costs of the next answer set. In text, those of a run are printed after it.
    pub(crate) fn note_costs(&mut self, costs: &[i64], is_optimal: bool) -> Outcome {
        match self.runs.last_mut() {
            Some(last) if last.costs == costs && last.is_optimal == is_optimal => last.length += 1,
            last => {
                last.filter(|_| !self.as_json).map_or(Ok(()), |last| last.print())?;
                self.runs.push(Run { costs: costs.to_vec(), is_optimal, length: 1 });
            }
        }
        Ok(())
    }

    pub(crate) fn print(&mut self, answer: Result<Vec<String>, SolveError>) -> Outcome {
        match answer {
            Ok(names) if self.as_json => {
                let start = if self.count == 0 { JSON_START } else { ", " };
                print(&format!(
                    "{start}[{}]",
                    joined(names.into_iter().map(serde_json::Value::from))
                ))?;
            }
            Ok(names) => print(&format!("{{{}}}\n", names.join(", ")))?,
            Err(error @ (SolveError::TimedOut | SolveError::Interrupted)) => {
                self.stopped_by = Some(error)
            }
            Err(error) if self.count == 0 => return Err(error.into()),
            Err(error) => self.stopped_by = Some(error),
        }
        self.count += usize::from(self.stopped_by.is_none());
        Ok(())
    }

    pub(crate) fn finish(self, is_complete: bool) -> Outcome {
        if self.as_json {
            let start = if self.count == 0 { JSON_START } else { "" };
            let is_optimal = self.runs.iter().all(|run| run.is_optimal);
            let listed = |run: &Run| format!("[{}]", joined(&run.costs));
            let costs = match &self.runs[..] {
                runs if runs.iter().all(|run| run.costs.is_empty()) => String::new(),
                [only] => format!(", \"costs\": {}, \"optimal\": {is_optimal}", listed(only)),
                runs => {
                    let each = joined(runs.iter().flat_map(|run| vec![listed(run); run.length]));
                    format!(", \"costs_of_each\": [{each}], \"optimal\": {is_optimal}")
                }
            };
            print(&format!("{start}]{costs}, \"complete\": {is_complete}}}\n"))?;
        } else {
            self.runs.last().map_or(Ok(()), Run::print)?;
            if is_complete && self.count == 0 {
                print("no answer set\n")?;
            } else if !is_complete && self.stopped_by.is_none() {
                report::note("there may be more answer sets; `-n 0` prints all");
            }
        }
        self.stopped_by.map_or(Ok(()), |error| Err(Failure::Unfinished(error.to_string())))
    }
}

fn joined(items: impl IntoIterator<Item = impl ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// Flushes, so that a reader gets each answer set as it is found.
fn print(text: &str) -> io::Result<()> {
    let mut out = io::stdout().lock();
    progress::suspend(|| out.write_all(text.as_bytes()).and_then(|()| out.flush()))
}
