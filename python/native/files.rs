//! Files as sources.

use std::io::{self, Read};
use std::path::Path;

use denest::syntax::Source;
use denest::{Limit, Limits};

/// Reads files, and remembers where it had to guess.
#[derive(Default)]
pub(crate) struct Files {
    /// The name of each file with bytes that are no UTF-8, and the characters that they became.
    recoded: Vec<(String, Vec<char>)>,
}

impl Files {
    /// `-` is standard input. A byte that is no UTF-8 is taken for Latin-1, since clingo reads such files.
    pub(crate) fn open(&mut self, path: &Path) -> io::Result<Source> {
        let is_standard_input = path.as_os_str() == "-";
        let reader: Box<dyn Read> = if is_standard_input {
            Box::new(io::stdin().lock())
        } else {
            Box::new(std::fs::File::open(path)?)
        };
        let (mut bytes, mut text, mut recoded) = (Vec::new(), String::new(), Vec::new());
        reader.take(Limits::new().get(Limit::InputSize) as u64 + 4).read_to_end(&mut bytes)?;
        for chunk in bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes).utf8_chunks() {
            text += chunk.valid();
            for character in chunk.invalid().iter().copied().map(char::from) {
                text.push(character);
                recoded.extend((!recoded.contains(&character)).then_some(character));
            }
        }
        self.recoded.push((path.display().to_string(), recoded));
        Ok(if is_standard_input { Source::new("-", text) } else { Source::of_file(path, text) })
    }

    /// One for each file whose guessed characters reach `translation`. Those in comments do not.
    pub(crate) fn warnings(&self, translation: &str) -> impl Iterator<Item = String> {
        let matter = self.recoded.iter().filter(|(_, characters)| {
            !characters.is_empty() && translation.contains(&characters[..])
        });
        matter.map(|(name, _)| format!("{name} is not UTF-8, so it is read as Latin-1, and clingo gets its strings as UTF-8"))
    }
}
