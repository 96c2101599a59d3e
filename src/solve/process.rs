//! An external solver as a child process that cannot deadlock, outlast its budget or be left behind.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::thread;
use std::time::Duration;

use super::{Budget, SolveError};

const POLL: Duration = Duration::from_millis(10);
const LINES_AHEAD: usize = 16;
const ERROR_OUTPUT_KEPT: usize = 1 << 16;
const ERROR_OUTPUT_QUOTED: usize = 1024;
/// How long to wait for the error output of a solver that has ended.
const ERROR_OUTPUT_WAIT: Duration = Duration::from_millis(500);

pub(super) struct Process {
    name: String,
    child: Child,
    /// The solver's input ends when this is gone.
    input: Option<Sender<Vec<u8>>>,
    lines: Receiver<io::Result<String>>,
    error_output: Receiver<String>,
    budget: Budget,
}

impl Process {
    /// Starts the first of `commands` that exists, each a program and its arguments, and feeds it `input`.
    pub(super) fn start(
        commands: &[Vec<OsString>],
        input: Vec<u8>,
        budget: &Budget,
    ) -> Result<Self, SolveError> {
        // An answer names no more than a ground program does.
        let longest_line = 2 * input.len() as u64 + (1 << 16);
        Self::start_reading(commands, input, longest_line, budget)
    }

    /// As [`Self::start`], with a bound on the length of a line of output.
    pub(super) fn start_reading(
        commands: &[Vec<OsString>],
        input: Vec<u8>,
        longest_line: u64,
        budget: &Budget,
    ) -> Result<Self, SolveError> {
        let mut process = Self::converse(commands, longest_line, budget)?;
        process.send(input, budget);
        process.input = None;
        Ok(process)
    }

    /// Starts the first of `commands` that exists, and leaves its input open.
    pub(super) fn converse(
        commands: &[Vec<OsString>],
        longest_line: u64,
        budget: &Budget,
    ) -> Result<Self, SolveError> {
        let name = |command: &[OsString]| format!("`{}`", command[0].display());
        let unavailable = |solver, error: io::Error| SolveError::Unavailable {
            solver,
            reason: error.to_string(),
        };
        for command in commands {
            let spawned = Command::new(&command[0])
                .args(&command[1..])
                .stdin(Stdio::piped())
                .stdout(Stdio::piped())
                .stderr(Stdio::piped())
                .spawn();
            match spawned {
                Err(error) if error.kind() == io::ErrorKind::NotFound => {}
                spawned => {
                    return spawned
                        .and_then(|child| Self::attach(name(command), child, longest_line, budget))
                        .map_err(|error| unavailable(name(command), error));
                }
            }
        }
        let tried: Vec<_> = commands.iter().map(|command| name(command)).collect();
        Err(unavailable(
            tried.join(" or "),
            io::Error::other("not found; install it, or give its path"),
        ))
    }

    /// Each pipe gets a thread, so that none can fill up while another is waited for.
    fn attach(
        name: String,
        mut child: Child,
        longest_line: u64,
        budget: &Budget,
    ) -> io::Result<Self> {
        let pipes = (child.stdin.take(), child.stdout.take(), child.stderr.take());
        let (line_sender, lines) = mpsc::sync_channel(LINES_AHEAD);
        let (error_sender, error_output) = mpsc::channel();
        let (input, chunks) = mpsc::channel::<Vec<u8>>();
        let process =
            Self { name, child, input: Some(input), lines, error_output, budget: budget.clone() };
        let (Some(mut stdin), Some(stdout), Some(stderr)) = pipes else {
            return Err(io::ErrorKind::BrokenPipe.into());
        };
        // A solver that stops reading says why through its exit status.
        thread::Builder::new()
            .spawn(move || chunks.iter().try_for_each(|it| stdin.write_all(&it)))?;
        thread::Builder::new().spawn(move || send_lines(stdout, longest_line, &line_sender))?;
        thread::Builder::new().spawn(move || error_sender.send(last_words(stderr)))?;
        Ok(process)
    }

    /// Adds to the input. From now on, `budget` bounds the waiting.
    pub(super) fn send(&mut self, bytes: Vec<u8>, budget: &Budget) {
        self.budget = budget.clone();
        if let Some(input) = &self.input {
            _ = input.send(bytes);
        }
    }

    /// The next whole line of standard output, or `None` at its end.
    pub(super) fn next_line(&mut self) -> Result<Option<String>, SolveError> {
        loop {
            self.budget.check()?;
            match self.lines.recv_timeout(POLL) {
                Ok(Ok(line)) => return Ok(Some(line)),
                Ok(Err(error)) => {
                    return Err(self.failure(&format!("its output cannot be read: {error}")));
                }
                Err(RecvTimeoutError::Disconnected) => return Ok(None),
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
    }

    /// Waits for the solver to end, and returns its status and the end of its error output.
    pub(super) fn finish(&mut self) -> Result<(ExitStatus, String), SolveError> {
        loop {
            let status = self.child.try_wait().map_err(|error| self.failure(&error.to_string()))?;
            self.budget.check()?;
            if let Some(status) = status {
                return Ok((
                    status,
                    self.error_output.recv_timeout(ERROR_OUTPUT_WAIT).unwrap_or_default(),
                ));
            }
            thread::sleep(Duration::from_millis(1));
        }
    }

    pub(super) fn failure(&self, reason: &str) -> SolveError {
        SolveError::failed(&self.name, reason.trim_end())
    }

    /// The error for a solver that ended without finishing its search.
    pub(super) fn ended_early(&self, status: ExitStatus, error_output: &str) -> SolveError {
        let skipped = error_output.chars().count().saturating_sub(ERROR_OUTPUT_QUOTED);
        let error_output: String = error_output.chars().skip(skipped).collect();
        self.failure(&format!("it ended without a complete result ({status})\n{error_output}"))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            #[cfg(target_os = "linux")]
            kill_descendants(self.child.id());
            _ = self.child.kill();
            _ = self.child.wait();
        }
    }
}

/// The solver may be a wrapper script, whose own children would go on searching.
#[cfg(target_os = "linux")]
fn kill_descendants(root: u32) {
    use rustix::process::{Pid, Signal, kill_process};

    let parent_of = |pid: u32| {
        // The fields after the name in parentheses are the state and the parent.
        let stat = std::fs::read_to_string(format!("/proc/{pid}/stat")).ok()?;
        stat.rsplit_once(')')?.1.split_whitespace().nth(1)?.parse::<u32>().ok()
    };
    let processes: Vec<(u32, u32)> = (std::fs::read_dir("/proc").into_iter().flatten().flatten())
        .filter_map(|entry| entry.file_name().to_str()?.parse().ok())
        .filter_map(|pid| Some((pid, parent_of(pid)?)))
        .collect();
    let mut doomed = vec![root];
    while let Some(pid) = doomed.pop() {
        doomed
            .extend(processes.iter().filter(|(_, parent)| *parent == pid).map(|(child, _)| child));
        if let Some(pid) = i32::try_from(pid).ok().and_then(Pid::from_raw) {
            _ = kill_process(pid, Signal::KILL);
        }
    }
}

fn send_lines(stdout: impl Read, longest_line: u64, lines: &SyncSender<io::Result<String>>) {
    let mut reader = BufReader::new(stdout);
    loop {
        let mut line = String::new();
        let line = match reader.by_ref().take(longest_line).read_line(&mut line) {
            Ok(0) => return,
            Ok(_) if line.ends_with('\n') => Ok(line.trim_end().to_owned()),
            // Half an answer set could pass for a whole one.
            Ok(_) => Err(io::Error::other("a line is cut short")),
            Err(error) => Err(error),
        };
        let is_last = line.is_err();
        if lines.send(line).is_err() || is_last {
            return;
        }
    }
}

/// Reads `stderr` to its end, and keeps the end.
fn last_words(mut stderr: impl Read) -> String {
    let (mut kept, mut chunk) = (Vec::new(), [0; 4096]);
    while let Ok(read @ 1..) = stderr.read(&mut chunk) {
        kept.extend_from_slice(&chunk[..read]);
        kept.drain(..kept.len().saturating_sub(ERROR_OUTPUT_KEPT));
    }
    String::from_utf8_lossy(&kept).trim().replace("\r\n", "\n")
}

/// Splits a line of atoms at each `separator` that is outside strings and parentheses.
pub(super) fn split_atoms(line: &str, separator: char) -> impl Iterator<Item = &str> {
    let (mut depth, mut in_string, mut is_escaped) = (0_isize, false, false);
    let is_boundary = move |character| {
        match character {
            _ if is_escaped => is_escaped = false,
            '\\' => is_escaped = true,
            '"' => in_string = !in_string,
            '(' if !in_string => depth += 1,
            ')' if !in_string => depth -= 1,
            _ => return character == separator && depth == 0 && !in_string,
        }
        false
    };
    line.split(is_boundary).map(str::trim).filter(|atom| !atom.is_empty())
}
