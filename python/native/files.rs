//! Files as sources.

use std::io;
use std::path::Path;

use denest::syntax::Source;
use denest::{Limit, Limits};

use crate::command::input::{decoded, is_standard_input};

/// Reads files as the command does, and remembers where it had to guess.
#[derive(Default)]
pub(crate) struct Files {
    /// The name of each file that is no UTF-8, and its characters beyond ASCII.
    recoded: Vec<(String, Vec<char>)>,
}

impl Files {
    /// `-` is standard input.
    pub(crate) fn open(&mut self, path: &Path) -> io::Result<Source> {
        let decoded =
            decoded(path, Limits::new().get(Limit::InputSize)).map_err(io::Error::other)?;
        if decoded.first_legacy_line.is_some() {
            let mut characters: Vec<_> = decoded.text.chars().filter(|it| !it.is_ascii()).collect();
            characters.sort_unstable();
            characters.dedup();
            self.recoded.push((path.display().to_string(), characters));
        }
        Ok(match is_standard_input(path) {
            true => Source::new("-", decoded.text),
            false => Source::of_file(path, decoded.text),
        })
    }

    /// One for each file whose guessed characters reach `translation`. Those in comments do not.
    pub(crate) fn warnings(&self, translation: &str) -> impl Iterator<Item = String> {
        let matter =
            self.recoded.iter().filter(|(_, characters)| translation.contains(&characters[..]));
        matter.map(|(name, _)| {
            format!("{name} is not UTF-8, so it is read as Windows-1252, which extends Latin-1, and clingo gets its strings as UTF-8")
        })
    }
}
