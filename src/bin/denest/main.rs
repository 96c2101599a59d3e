//! The program `denest`. The Python package runs the same command.

// As a path, so that its modules lie beside it.
#[path = "command.rs"]
mod command;

fn main() -> std::process::ExitCode {
    command::run(std::env::args_os()).into()
}
