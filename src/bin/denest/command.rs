//! The command line: a thin shell over the public API.

mod answers;
mod args;
mod check;
mod decode;
mod equiv;
mod failure;
pub(crate) mod input;
mod lints;
mod output;
mod profile;
mod progress;
mod report;
mod signals;
mod solve;
mod translate;
mod witness;

use std::ffi::OsString;
use std::io::{self, Write};

use clap::{CommandFactory, Parser};
use denest::{Form, Pass, passes};

use args::{Cli, Command};
use failure::{Failure, Outcome};

/// Runs a command line, and returns its exit status.
pub(crate) fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let outcome = match Cli::parse_from(arguments).command {
        Command::Translate(args) => translate::run(&args),
        Command::Solve(args) => solve::run(&args),
        Command::Profile(args) => profile::run(&args),
        Command::Verify(args) => check::verify(&args),
        Command::Equiv(args) => equiv::run(&args),
        Command::Passes => list_passes(),
        Command::Completions { shell } => print_completions(shell),
    };
    outcome.map_or_else(Failure::report, |()| 0)
}

fn list_passes() -> Outcome {
    let mut out = io::stdout().lock();
    writeln!(out, "{:21}{:25}{:25}guarantees", "pass", "needs", "leaves")?;
    for pass in passes::registry().passes() {
        let (needs, leaves) = (pass.requires(), pass.produces(pass.requires()));
        let keeps_form = Form::ALL.iter().all(|&form| pass.produces(form) == form);
        let leaves = if keeps_form { "the same form".to_owned() } else { leaves.to_string() };
        writeln!(out, "{:21}{needs:25}{leaves:25}{}", pass.name(), pass.guarantees())?;
    }
    writeln!(out, "\n{:21}guarantees, and passes", "pipeline")?;
    for pipeline in passes::pipelines() {
        let names: Vec<_> = pipeline.passes().map(Pass::name).collect();
        writeln!(
            out,
            "{:21}{}\n{:21}{}",
            pipeline.name(),
            pipeline.guarantees(),
            "",
            names.join(",")
        )?;
    }
    let (registry, note) =
        (passes::registry(), "A pipeline gives the others only the ground rules.");
    let lifted: Vec<_> =
        registry.passes().filter(|pass| pass.handles_variables()).map(Pass::name).collect();
    Ok(writeln!(out, "\nThese passes take variables: {}. {note}", lifted.join(", "))?)
}

fn print_completions(shell: clap_complete::Shell) -> Outcome {
    // The generator panics if its writer fails, as a closed pipe does.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "denest", &mut script);
    Ok(io::stdout().write_all(&script)?)
}
