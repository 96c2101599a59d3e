//! Commands and flags.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::{ArgGroup, Args, Parser, Subcommand, ValueEnum};
use denest::solve::Budget;
use denest::{Context, Limit, Limits, Pipeline, PipelineError, Signature, passes};

const EXIT_CODES: &str = "Exit status: 0 done (also with no answer set), 1 a check said no, \
2 bad input or usage, 3 the search did not finish or decide.";

/// Compiles logic programs with nested expressions into disjunctive programs for answer set solvers.
#[derive(Parser)]
#[command(name = "denest", version, after_help = EXIT_CODES)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Translate programs into one disjunctive program.
    Translate(Translate),
    /// Translate programs and print their answer sets.
    Solve(Solve),
    /// Ground programs with clingo, and list their rules, costliest first.
    ///
    /// It stops after 60 seconds by default, and then puts first the rule that was being grounded.
    Profile(Profile),
    /// Check, on these programs, everything that a pipeline guarantees.
    Verify(Verify),
    /// Decide whether two programs have the same answer sets.
    ///
    /// --instances, and --strong on programs with variables, stop after 30 seconds by default.
    Equiv(Equiv),
    /// List the passes and pipelines.
    Passes,
    /// Print a completion script for a shell.
    Completions {
        /// The shell.
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub(crate) struct Translate {
    #[command(flatten)]
    pub(crate) job: Job,
    /// The output format.
    #[arg(long, value_name = "FORMAT", default_value = "clingo")]
    pub(crate) to: Format,
    /// Keep your own text, comments and layout, and replace only the statements that change.
    #[arg(long, conflicts_with = "stats")]
    pub(crate) readable: bool,
    /// How to name labels [default: short with --readable, else hash].
    #[arg(long, value_name = "STYLE")]
    pub(crate) labels: Option<LabelStyle>,
    /// Omit the #show lines that hide the labels from clingo's answers.
    #[arg(long)]
    pub(crate) no_show: bool,
    /// Add comments that give the formula of each label, and the plan for each rule.
    #[arg(long)]
    pub(crate) explain: bool,
    /// Print time and size per pass to standard error.
    #[arg(long)]
    pub(crate) stats: bool,
    /// Write to this file, which is replaced only once the output is whole.
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct Solve {
    #[command(flatten)]
    pub(crate) job: Job,
    /// Stop after this many answer sets; 0 asks for all.
    #[arg(short = 'n', long = "models", value_name = "N", default_value_t = 1)]
    pub(crate) count: usize,
    /// Print one JSON object.
    #[arg(long)]
    pub(crate) json: bool,
    /// Replace a constant by a term, as clingo does; repeat it for several.
    #[arg(short = 'c', long = "const", value_name = "NAME=VALUE", value_parser = constant)]
    pub(crate) constants: Vec<(String, String)>,
    /// The solver [default: builtin for a ground program, else clingo].
    #[arg(long)]
    pub(crate) solver: Option<SolverName>,
    /// The program to run as the external solver.
    #[arg(long, value_name = "PATH")]
    pub(crate) solver_path: Option<PathBuf>,
    /// One more argument for the external solver; repeat it for several.
    #[arg(long, value_name = "ARG", allow_hyphen_values = true)]
    pub(crate) solver_arg: Vec<OsString>,
    #[command(flatten)]
    pub(crate) time: TimeLimit,
}

#[derive(Args)]
pub(crate) struct Profile {
    #[command(flatten)]
    pub(crate) job: Job,
    /// Print one JSON object with all rules.
    #[arg(long)]
    pub(crate) json: bool,
    /// Replace a constant by a term, as clingo does; repeat it for several.
    #[arg(short = 'c', long = "const", value_name = "NAME=VALUE", value_parser = constant)]
    pub(crate) constants: Vec<(String, String)>,
    /// The Python whose module `clingo` grounds [default: python3 or python].
    #[arg(long, value_name = "PATH")]
    pub(crate) python: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) time: TimeLimit,
}

#[derive(Args)]
pub(crate) struct Verify {
    #[command(flatten)]
    pub(crate) job: Job,
    #[command(flatten)]
    pub(crate) z3: Prover,
    #[command(flatten)]
    pub(crate) time: TimeLimit,
}

#[derive(Args)]
#[command(group(ArgGroup::new("facts").multiple(true).conflicts_with("strong")))]
pub(crate) struct Equiv {
    /// The first program; `-` is standard input.
    pub(crate) a: PathBuf,
    /// The second program.
    pub(crate) b: PathBuf,
    /// Ask whether they stay equivalent whatever rules are added to both.
    #[arg(long)]
    pub(crate) strong: bool,
    /// Ask whether they show the same, at the same costs, whatever facts are added to both.
    #[arg(long, group = "facts")]
    pub(crate) instances: bool,
    /// As --instances, where the instances are the answer sets of this program.
    #[arg(long, value_name = "FILE", group = "facts")]
    pub(crate) instances_from: Option<PathBuf>,
    /// As --instances, for those instances alone that meet the constraints of this program.
    #[arg(long, value_name = "FILE", group = "facts")]
    pub(crate) assume: Option<PathBuf>,
    /// The predicates of those facts [default: what has no atom without facts of its own].
    #[arg(long, value_name = "P/N,…", value_delimiter = ',', value_parser = signature, allow_hyphen_values = true, requires = "facts")]
    pub(crate) inputs: Option<Vec<SignatureName>>,
    /// The predicates to compare [default: what #show says, or else what both define].
    #[arg(long, value_name = "P/N,…", value_delimiter = ',', value_parser = signature, allow_hyphen_values = true, requires = "facts")]
    pub(crate) outputs: Option<Vec<SignatureName>>,
    /// If they differ, write to this file what must be added to both to see it.
    #[arg(long, value_name = "FILE")]
    pub(crate) witness: Option<PathBuf>,
    /// The Python whose module `clingo` searches for a difference [default: python3 or python].
    #[arg(long, value_name = "PATH")]
    pub(crate) python: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) z3: Prover,
    #[command(flatten)]
    pub(crate) reading: Reading,
    #[command(flatten)]
    pub(crate) time: TimeLimit,
}

#[derive(Args)]
pub(crate) struct Prover {
    /// The program to run for proofs [default: z3].
    #[arg(long = "z3", value_name = "PATH")]
    pub(crate) path: Option<PathBuf>,
}

#[derive(Clone)]
pub(crate) struct SignatureName(String, u32);

impl SignatureName {
    pub(crate) fn signature(&self) -> Signature<'_> {
        match self.0.strip_prefix('-') {
            Some(name) => Signature::negated(name, self.1),
            None => Signature::new(&self.0, self.1),
        }
    }
}

fn signature(text: &str) -> Result<SignatureName, &'static str> {
    let parts = text.trim().split_once('/');
    let signature =
        parts.and_then(|(name, arity)| Some(SignatureName(name.to_owned(), arity.parse().ok()?)));
    signature.ok_or("expected a name, `/` and an arity, as in `edge/2`")
}

/// What to read, and how to translate it.
#[derive(Args)]
pub(crate) struct Job {
    /// The programs, read as one. No file, or `-`, is standard input.
    #[arg(value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) reading: Reading,
    /// The translation [default: whole for `solve` and `profile`, else compact].
    #[arg(long, value_name = "NAME")]
    pipeline: Option<PipelineName>,
    /// Run these passes or pipelines in turn; `denest passes` lists them.
    #[arg(long, value_name = "A,B,C", value_delimiter = ',', conflicts_with = "pipeline")]
    passes: Option<Vec<String>>,
    /// The most literals that the pass `distribute` may write.
    #[arg(long, value_name = "N", default_value_t = Limits::new().get(Limit::DistributedLiterals))]
    distribute_limit: usize,
}

impl Job {
    pub(crate) fn context(&self) -> Context {
        Context::with_limits(Limits::new().with(Limit::DistributedLiterals, self.distribute_limit))
    }

    pub(crate) fn pipeline(&self, default: PipelineName) -> Result<Pipeline, PipelineError> {
        match (&self.passes, self.pipeline.unwrap_or(default)) {
            (Some(names), _) => {
                let mut registry = passes::registry();
                for pipeline in passes::pipelines() {
                    registry.register(pipeline)?;
                }
                registry
                    .pipeline(names.iter().map(|name| name.trim()).filter(|name| !name.is_empty()))
            }
            (None, PipelineName::Compact) => Ok(passes::compact()),
            (None, PipelineName::Whole) => Ok(passes::whole()),
            (None, PipelineName::Optimise) => Ok(passes::optimise()),
            (None, PipelineName::Paper) => Ok(passes::paper()),
            (None, PipelineName::Distributive) => Ok(passes::distributive()),
        }
    }
}

#[derive(Args)]
pub(crate) struct Reading {
    /// How to read `,` and `;` outside parentheses [default: nlp for .nlp files, else strict].
    #[arg(long)]
    pub(crate) dialect: Option<Dialect>,
}

#[derive(Args)]
pub(crate) struct TimeLimit {
    /// Stop after this many seconds.
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
}

impl TimeLimit {
    pub(crate) fn budget(&self) -> Budget {
        self.time_limit.map_or_else(Budget::new, |limit| Budget::new().time_limit(limit))
    }

    pub(crate) fn budget_or(&self, default: Duration) -> Budget {
        Budget::new().time_limit(self.time_limit.unwrap_or(default))
    }
}

fn constant(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected a name, `=` and a term")?;
    Ok((name.to_owned(), value.to_owned()))
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a positive number of seconds")
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum PipelineName {
    /// Few labels and few rules.
    Compact,
    /// As compact, planned for the facts given; only facts may be added.
    Whole,
    /// As whole, and plain rules are rewritten too where that is a clear gain.
    #[value(alias = "optimize")]
    Optimise,
    /// The translation as published.
    Paper,
    /// The distributive laws; can be exponential.
    Distributive,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Dialect {
    /// Refuse what the other two read differently.
    Strict,
    /// `,` means "and", `;` means "or"; `true` and `false` are constants.
    Nlp,
    /// `,` and `;` both mean "or" in a head, and "and" in a body.
    Clingo,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Format {
    /// Text for clingo.
    Clingo,
    /// Text for classic DLV.
    Dlv,
    /// The standard language, for DLV2, WASP and others.
    #[value(name = "asp-core-2")]
    AspCore2,
    /// The ground format of clasp.
    Aspif,
    /// The input language, for any stage.
    Nested,
    /// The expression graph with its labels, for Graphviz.
    Dot,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum LabelStyle {
    /// By a hash of the formula, so that outputs can be joined.
    Hash,
    /// aux_1, aux_2, …, for reading only.
    Short,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum SolverName {
    /// Needs nothing installed; for modest programs.
    Builtin,
    /// clingo or clasp on PATH, or Python's module `clingo`.
    Clingo,
    /// Classic DLV.
    Dlv,
}
