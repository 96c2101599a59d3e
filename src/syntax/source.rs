//! Named texts, and finding the files that they include.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::{env, fs};

use super::Dialect;
use crate::ir::{Limit, Limits};

/// A text to [`read`](super::read), and the name that messages give it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    name: String,
    text: String,
    pub(crate) dialect: Option<Dialect>,
    /// The file that it is, under its one true name.
    pub(super) file: Option<PathBuf>,
}

impl Source {
    /// A text in the strict dialect, or if it is included, in that of the text that includes it.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into(), dialect: None, file: None }
    }

    /// `text`, which is the content of the file at `path`. Two paths to one file count as one source.
    pub fn of_file(path: &Path, text: impl Into<String>) -> Self {
        Self { file: fs::canonicalize(path).ok(), ..Self::new(path.display().to_string(), text) }
    }

    /// Reads the UTF-8 file at `path`.
    ///
    /// # Errors
    ///
    /// If it cannot be read, or is no UTF-8.
    pub fn open(path: &Path) -> io::Result<Self> {
        let (mut text, most) = (String::new(), Limits::new().get(Limit::InputSize) as u64);
        fs::File::open(path)?.take(most + 1).read_to_string(&mut text)?;
        Ok(Self::of_file(path, text))
    }

    /// Sets the dialect.
    #[must_use]
    pub fn dialect(self, dialect: Dialect) -> Self {
        Self { dialect: Some(dialect), ..self }
    }

    /// The name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The file that `#include "path".` in this source means. As in clingo, it is looked for in the
    /// working directory, then beside this source, and then in the folders of `CLINGOPATH`.
    ///
    /// # Errors
    ///
    /// If it is in none of them.
    pub fn find_include(&self, path: &str) -> io::Result<PathBuf> {
        let own = Path::new(&self.name).parent().map(Path::to_owned);
        let more = env::var_os("CLINGOPATH");
        let folders =
            [PathBuf::new()].into_iter().chain(own).chain(more.iter().flat_map(env::split_paths));
        let found =
            folders.map(|folder| folder.join(path)).find(|file| file.exists() && !file.is_dir());
        found.ok_or_else(|| {
            io::Error::new(
                io::ErrorKind::NotFound,
                "it is not in the working directory, beside this file, or on CLINGOPATH",
            )
        })
    }
}

/// What gives [`read`](super::read) the source for `#include "path".`, given the source that says so.
///
/// For files it is `|path, from| Source::open(&from.find_include(path)?)`.
pub type Loader<'a> = &'a mut dyn FnMut(&str, &Source) -> io::Result<Source>;
