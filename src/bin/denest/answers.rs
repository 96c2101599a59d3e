//! Printing answer sets as they are found.

use std::io::{self, Write};

use denest::solve::SolveError;

use super::failure::{Failure, Outcome};
use super::{progress, report};

const JSON_START: &str = "{\"answer_sets\": [";

#[derive(Default)]
pub(crate) struct Answers {
    as_json: bool,
    /// The costs that all answer sets share, and whether they are proven to be the least.
    pub(crate) optimum: Option<(Vec<i64>, bool)>,
    count: usize,
    stopped_by: Option<SolveError>,
}

impl Answers {
    pub(crate) fn new(as_json: bool) -> Self {
        Self { as_json, ..Self::default() }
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
            let costs = self.optimum.map_or_else(String::new, |(costs, is_optimal)| {
                format!(", \"costs\": [{}], \"optimal\": {is_optimal}", joined(costs))
            });
            print(&format!("{start}]{costs}, \"complete\": {is_complete}}}\n"))?;
        } else {
            if let Some((costs, is_optimal)) = self.optimum {
                let proof = if is_optimal { "optimal" } else { "not proven optimal" };
                print(&format!("costs: {} ({proof})\n", joined(costs)))?;
            }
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
