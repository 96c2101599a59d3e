//! One Python process that solves many small instances with clingo's module.

use std::ffi::OsString;
use std::path::Path;

use super::programs::{self, WITHOUT_WORKING_DIRECTORY};
use super::{LONGEST_ANSWER, transcript};
use crate::solve::process::{Process, split_atoms};
use crate::solve::{Budget, SolveError};

/// Makes a module of the first argument.
const IMPORT: &str = "name = 'denest_difference'; module = sys.modules[name] = type(sys)(name); exec(sys.argv[1], vars(module))";

/// Costs with their priorities.
type Costs = Vec<(i64, i32)>;

/// A program for the referee.
#[derive(Clone)]
pub(crate) struct Entrant {
    /// Plain text without `#show` or `#project`.
    pub(crate) text: String,
    /// The signatures whose atoms are compared.
    pub(crate) shown: Vec<String>,
    /// The unary predicate whose arguments are compared too.
    pub(crate) wrapper: String,
    pub(crate) has_costs: bool,
}

pub(crate) enum Ruling {
    Same,
    /// No difference among the answer sets that were looked at.
    Alike,
    /// An answer set that only the program with this number has, and its costs with their priorities.
    Only(usize, Vec<String>, Costs),
    /// What clingo said against the programs with this instance.
    Refused(String),
}

/// What came of comparing two programs on all instances at once.
pub(crate) enum Decided {
    /// There is no instance.
    Empty,
    Same,
    /// The facts of an instance, and the rest as in [`Ruling::Only`].
    Only(Vec<String>, usize, Vec<String>, Costs),
    /// The construct that stands in the way.
    Undecidable(String),
}

pub(crate) struct Referee(Process);

struct Reply {
    words: Vec<String>,
    lines: Vec<String>,
}

impl Referee {
    pub(crate) fn start(
        python: Option<&Path>,
        entrants: &[Entrant],
        budget: &Budget,
    ) -> Result<Self, SolveError> {
        // The user's scripts run in `__main__`, so the referee has names of its own.
        let run = format!(
            "{WITHOUT_WORKING_DIRECTORY}; {IMPORT}; exec(sys.argv[2], {{'__name__': 'referee'}})"
        );
        let sources = [include_str!("denest_difference.py"), include_str!("referee.py")];
        let arguments = ["-c", &run, sources[0], sources[1]].map(OsString::from);
        let command =
            [python.unwrap_or(Path::new(programs::python())).into()].into_iter().chain(arguments);
        Self(Process::converse(&[command.collect()], LONGEST_ANSWER, budget)?)
            .with(entrants, budget)
    }

    fn with(mut self, entrants: &[Entrant], budget: &Budget) -> Result<Self, SolveError> {
        self.enter(entrants, budget).map(|()| self)
    }

    fn enter(&mut self, entrants: &[Entrant], budget: &Budget) -> Result<(), SolveError> {
        for Entrant { text, shown, wrapper, has_costs } in entrants {
            let shown = shown.join(" ");
            let lines: Vec<_> =
                [wrapper.as_str(), &shown].into_iter().chain(text.split('\n')).collect();
            let reply = self.ask(&format!("program {}", u8::from(*has_costs)), &lines, budget)?;
            if let Some(version) = reply.lines.first().filter(|it| transcript::is_old("clingo", it))
            {
                let reason =
                    format!("Python has version {version}; run `pip install 'clingo>=5.8'`");
                return Err(SolveError::Unavailable { solver: "clingo".to_owned(), reason });
            }
        }
        Ok(())
    }

    /// Adds the statements of `instance` to both programs, and looks at up to `limit` answer sets of each.
    pub(crate) fn compare(
        &mut self,
        instance: &[String],
        limit: usize,
        seed: usize,
        budget: &Budget,
    ) -> Result<Ruling, SolveError> {
        let Reply { words, lines } =
            self.ask(&format!("compare {limit} {seed}"), instance, budget)?;
        match &Vec::from_iter(words.iter().map(String::as_str))[..] {
            ["same"] => Ok(Ruling::Same),
            ["alike"] => Ok(Ruling::Alike),
            ["refused"] => Ok(Ruling::Refused(lines.join("\n"))),
            ["only", side @ ("0" | "1"), costs @ ..] => {
                Ok(Ruling::Only(usize::from(*side == "1"), lines, self.costs(costs)?))
            }
            _ => Err(self.unreadable()),
        }
    }

    /// Adds `constants` to the first two programs, and compares them on all answer sets of `generator`.
    pub(crate) fn decide(
        &mut self,
        generator: &Entrant,
        constants: &[String],
        budget: &Budget,
    ) -> Result<Decided, SolveError> {
        self.enter(std::slice::from_ref(generator), budget)?;
        let Reply { words, lines } = self.ask("decide", constants, budget)?;
        match (&Vec::from_iter(words.iter().map(String::as_str))[..], &lines[..]) {
            (["empty"], _) => Ok(Decided::Empty),
            (["same"], _) => Ok(Decided::Same),
            (["undecidable"], [construct]) => Ok(Decided::Undecidable(construct.clone())),
            (["refused"], _) => {
                Ok(Decided::Undecidable("an instance on which clingo fails".to_owned()))
            }
            (["only", side @ ("0" | "1"), costs @ ..], [facts, atoms @ ..]) => {
                let facts = split_atoms(facts, ' ').map(str::to_owned).collect();
                Ok(Decided::Only(
                    facts,
                    usize::from(*side == "1"),
                    atoms.to_vec(),
                    self.costs(costs)?,
                ))
            }
            _ => Err(self.unreadable()),
        }
    }

    /// An answer set of the program with this `number` and `instance` that differs little from `atoms`, if it has any.
    pub(crate) fn nearest(
        &mut self,
        number: usize,
        instance: &[String],
        atoms: &[String],
        budget: &Budget,
    ) -> Result<Option<(Vec<String>, Costs)>, SolveError> {
        let request = format!("nearest {number} {}", atoms.len());
        let Reply { words, lines } = self.ask(&request, &[atoms, instance].concat(), budget)?;
        match &Vec::from_iter(words.iter().map(String::as_str))[..] {
            ["near", costs @ ..] => Ok(Some((lines, self.costs(costs)?))),
            _ => Ok(None),
        }
    }

    fn costs(&self, words: &[&str]) -> Result<Costs, SolveError> {
        let cost = |word: &&str| {
            let (cost, priority) = word.split_once('@')?;
            cost.parse().ok().zip(priority.parse().ok())
        };
        words.iter().map(cost).collect::<Option<_>>().ok_or_else(|| self.unreadable())
    }

    /// Facts with which the last program has an answer set: many of `instance`, and with `more_values`, a few others.
    pub(crate) fn mend(
        &mut self,
        instance: &[String],
        more_values: Option<&[String]>,
        budget: &Budget,
    ) -> Result<Option<Vec<String>>, SolveError> {
        let values: String = more_values.into_iter().flatten().flat_map(|it| [it, ","]).collect();
        let lines = [&[format!("({values})")], instance].concat();
        Ok(self.sets(&format!("mend {}", u8::from(more_values.is_some())), &lines, budget)?.pop())
    }

    /// The facts that are in some answer set of the last program.
    pub(crate) fn reach(&mut self, budget: &Budget) -> Result<Vec<String>, SolveError> {
        Ok(self.sets("reach", &[], budget)?.pop().unwrap_or_default())
    }

    /// Up to `count` answer sets of the last program, as facts.
    pub(crate) fn list(
        &mut self,
        count: usize,
        budget: &Budget,
    ) -> Result<Vec<Vec<String>>, SolveError> {
        self.sets(&format!("list {count}"), &[], budget)
    }

    /// One of them at random.
    pub(crate) fn sample(
        &mut self,
        seed: usize,
        budget: &Budget,
    ) -> Result<Option<Vec<String>>, SolveError> {
        Ok(self.sets(&format!("sample {seed}"), &[], budget)?.pop())
    }

    /// One of them that has no other facts than `facts`, and if possible all.
    pub(crate) fn within(
        &mut self,
        facts: &[String],
        budget: &Budget,
    ) -> Result<Option<Vec<String>>, SolveError> {
        Ok(self.sets("within", facts, budget)?.pop())
    }

    fn sets(
        &mut self,
        request: &str,
        lines: &[String],
        budget: &Budget,
    ) -> Result<Vec<Vec<String>>, SolveError> {
        let Reply { words, lines } = self.ask(request, lines, budget)?;
        match words.first().map(String::as_str) {
            Some("sets") => Ok(lines
                .iter()
                .map(|line| split_atoms(line, ' ').map(str::to_owned).collect())
                .collect()),
            Some("refused") => Err(refused(&lines.join("\n"))),
            _ => Err(self.unreadable()),
        }
    }

    fn ask(
        &mut self,
        request: &str,
        lines: &[impl AsRef<str>],
        budget: &Budget,
    ) -> Result<Reply, SolveError> {
        let body: String = lines.iter().flat_map(|line| [line.as_ref(), "\n"]).collect();
        self.0.send(format!("{request} {}\n{body}", lines.len()).into_bytes(), budget);
        let header = self.line()?;
        let mut words: Vec<_> = header.split_whitespace().map(str::to_owned).collect();
        let count: usize =
            words.pop().and_then(|it| it.parse().ok()).ok_or_else(|| self.unreadable())?;
        Ok(Reply { words, lines: (0..count).map(|_| self.line()).collect::<Result<_, _>>()? })
    }

    fn line(&mut self) -> Result<String, SolveError> {
        if let Some(line) = self.0.next_line()? {
            return Ok(line);
        }
        let (status, error_output) = self.0.finish()?;
        Err(match transcript::lacks_module(&error_output) {
            true => transcript::not_installed(),
            false => self.0.ended_early(status, &error_output),
        })
    }

    fn unreadable(&self) -> SolveError {
        self.0.failure("its output cannot be read")
    }
}

pub(crate) fn refused(message: &str) -> SolveError {
    SolveError::failed("clingo", format!("it refused the program\n{message}"))
}
