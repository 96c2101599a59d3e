//! Standard output, or a file that is replaced whole or not at all.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use denest::emit::EmitError;

use super::failure::{Failure, Outcome};
use super::{progress, signals};

const MOST_LINKS: usize = 40;

pub(crate) fn write(
    path: Option<&Path>,
    emit: impl FnOnce(&mut dyn Write) -> Result<(), EmitError>,
) -> Outcome {
    let Some(path) = path.filter(|&path| path != Path::new("-")) else {
        let mut out = io::stdout().lock();
        // On a terminal the output itself shows progress.
        return Ok(if out.is_terminal() {
            emit(&mut out)
        } else {
            progress::during("writing", || emit(&mut out))
        }?);
    };
    let written = match fs::metadata(path) {
        // A device or a pipe must be written to, not replaced.
        Ok(metadata) if !metadata.is_file() => {
            File::create(path).map_err(EmitError::Io).and_then(|mut file| emit(&mut file))
        }
        old => signals::deferred(|interrupt| {
            progress::during("writing", || replace(&follow_links(path), old.ok(), interrupt, emit))
        }),
    };
    written.map_err(|error| match error {
        EmitError::Io(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Failure::refused(format!("cannot write {}: {error}", path.display()))
        }
        other => other.into(),
    })
}

/// Writes a temporary file beside `path`, and renames it.
fn replace(
    path: &Path,
    old: Option<fs::Metadata>,
    interrupt: &AtomicBool,
    emit: impl FnOnce(&mut dyn Write) -> Result<(), EmitError>,
) -> Result<(), EmitError> {
    if old.is_some() {
        // Renaming would get round a file's write protection.
        File::options().append(true).open(path)?;
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    // `create_new` gives the usual permissions, where tempfile's own would be private.
    let temporary = tempfile::Builder::new()
        .prefix(".denest-")
        .make_in(folder.unwrap_or(Path::new(".")), |path| File::create_new(path))?;
    if let Some(old) = old {
        temporary.as_file().set_permissions(old.permissions())?;
    }
    emit(&mut Interruptible { file: temporary.as_file(), interrupt })?;
    temporary.persist(path).map_err(|failed| failed.error)?;
    Ok(())
}

/// Where `path` leads, even if nothing is there yet, so that a link stays a link.
fn follow_links(path: &Path) -> PathBuf {
    let target = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), target).take(MOST_LINKS).last().unwrap_or_default()
}

struct Interruptible<'a> {
    file: &'a File,
    interrupt: &'a AtomicBool,
}

impl Write for Interruptible<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.interrupt.load(Ordering::Relaxed) {
            return Err(io::Error::other("interrupted"));
        }
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
