//! Which program is clingo.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::transcript::is_old;
use crate::solve::Budget;
use crate::solve::process::Process;

/// Python code after which nothing is imported from the working directory.
pub(super) const WITHOUT_WORKING_DIRECTORY: &str = "import sys; sys.path[:] = [p for p in sys.path if p]; import os; \
sys.path[:] = [p for p in sys.path if os.path.realpath(p) != os.getcwd()]";

/// An application with no `main` runs clingo's own. `python -m clingo` has one, which ignores `incmode` and scripts.
const RUN_OWN_MAIN: &str = "import clingo.application, clingo.script; clingo.script.enable_python(); \
Plain = type('Plain', (clingo.application.Application,), {'program_name': 'clingo', 'version': clingo.__version__}); \
Plain.__abstractmethods__ = frozenset(); sys.exit(clingo.application.clingo_main(Plain(), sys.argv[1:]))";

const PATIENCE: Duration = Duration::from_secs(5);

/// The name of Python on `PATH`. On Windows, `python3` is often only a link to the shop.
pub(super) fn python() -> &'static str {
    let names = if cfg!(windows) { ["python", "python3"] } else { ["python3", "python"] };
    let folders: Vec<_> = env::var_os("PATH").iter().flat_map(env::split_paths).collect();
    let exists = |name: &&str| {
        folders.iter().any(|it| it.join(name).with_extension(env::consts::EXE_EXTENSION).is_file())
    };
    names.into_iter().find(exists).unwrap_or(names[0])
}

pub(super) fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// The start of a command line that runs the solver at `path`.
pub(super) fn command(path: &Path) -> Vec<OsString> {
    let code = format!("{WITHOUT_WORKING_DIRECTORY}; {RUN_OWN_MAIN}");
    let for_python = name_of(path).starts_with("python").then(|| ["-c".into(), code.into()]);
    [path.into()].into_iter().chain(for_python.into_iter().flatten()).collect()
}

/// `names` in their order, but with a recent solver in front if the first that exists is old.
pub(super) fn recent_first(names: &[&str], budget: &Budget) -> Vec<PathBuf> {
    let mut paths: Vec<_> = names.iter().map(PathBuf::from).collect();
    let mut has_seen_old = false;
    for position in 0..paths.len() {
        if position + 1 == paths.len() && !has_seen_old {
            break;
        }
        match is_old_solver(&paths[position], budget) {
            Some(false) => {
                paths[..=position].rotate_right(usize::from(has_seen_old));
                break;
            }
            found => has_seen_old |= found.is_some(),
        }
    }
    paths
}

fn is_old_solver(path: &Path, budget: &Budget) -> Option<bool> {
    let command = [command(path), vec!["--version".into()]].concat();
    let line = Process::start(&[command], Vec::new(), &budget.within(PATIENCE))
        .ok()?
        .next_line()
        .ok()??;
    match line.split_whitespace().collect::<Vec<_>>()[..] {
        [tool, "version", version, ..] => Some(is_old(tool, version)),
        _ => None,
    }
}
