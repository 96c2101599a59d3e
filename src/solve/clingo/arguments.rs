//! Which of the user's arguments leave the meaning of clingo's output as it is.

use std::ffi::OsString;
use std::path::Path;

use crate::solve::SolveError;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Input {
    Aspif,
    Text,
}

const NO_ANSWER_SETS: &str =
    "with it, the solver prints sets that are no answer sets, or leaves some out";
const OTHER_OUTPUT: &str = "with it, the output of the solver cannot be read";
const OTHER_INPUT: &str = "with it, the solver reads something other than the translation";
const ALREADY_SET: &str = "denest sets this option itself";

/// Options, the values with which they do no harm, and what they do otherwise.
const HARMFUL: [(&str, &[&str], &str); 24] = [
    ("enum-mode", &["auto", "bt", "record"], NO_ANSWER_SETS),
    ("supp-models", &[], NO_ANSWER_SETS),
    ("no-ufs-check", &[], NO_ANSWER_SETS),
    ("compute", &[], NO_ANSWER_SETS),
    ("show-preds", &[], NO_ANSWER_SETS),
    ("project", &["no", "project"], NO_ANSWER_SETS),
    ("opt-mode", &[], ALREADY_SET),
    ("opt-stop", &[], NO_ANSWER_SETS),
    (
        "configuration",
        &["auto", "frumpy", "jumpy", "tweety", "handy", "crafty", "trendy", "many"],
        OTHER_INPUT,
    ),
    ("lemma-in", &[], OTHER_INPUT),
    ("file", &[], OTHER_INPUT),
    ("mode", &[], ALREADY_SET),
    ("models", &[], ALREADY_SET),
    ("verbose", &[], ALREADY_SET),
    ("outf", &[], ALREADY_SET),
    ("out-ifs", &[], OTHER_OUTPUT),
    ("out-atomf", &[], OTHER_OUTPUT),
    ("output", &[], OTHER_OUTPUT),
    ("quiet", &[], OTHER_OUTPUT),
    ("pre", &[], OTHER_OUTPUT),
    ("text", &[], OTHER_OUTPUT),
    ("help", &[], OTHER_OUTPUT),
    ("version", &[], OTHER_OUTPUT),
    ("print-portfolio", &[], OTHER_OUTPUT),
];

const SHORT: [(char, &str); 8] = [
    ('e', "enum-mode"),
    ('n', "models"),
    ('q', "quiet"),
    ('o', "output"),
    ('f', "file"),
    ('V', "verbose"),
    ('v', "version"),
    ('h', "help"),
];

/// The long name of an option, or as much of it as is written, and the value that is attached.
fn split(argument: &str) -> Option<(&str, Option<&str>)> {
    if let Some(long) = argument.strip_prefix("--") {
        return Some(
            long.split_once('=').map_or((long, None), |(name, value)| (name, Some(value))),
        );
    }
    let mut letters = argument.strip_prefix('-')?.chars();
    let letter = letters.next()?;
    let name = SHORT.iter().find(|(short, _)| *short == letter).map_or("-", |(_, long)| long);
    Some((name, Some(letters.as_str()).filter(|value| !value.is_empty())))
}

pub(super) fn is_given(arguments: &[OsString], option: &str) -> bool {
    let names_it =
        |argument: &str| split(argument).is_some_and(|(name, _)| option.starts_with(name));
    arguments.iter().any(|argument| names_it(&argument.to_string_lossy()))
}

/// clingo takes any unambiguous start of a name for the name.
pub(super) fn vet(arguments: &[OsString], input: Input) -> Result<(), SolveError> {
    let arguments: Vec<_> = arguments.iter().map(|argument| argument.to_string_lossy()).collect();
    let mut awaits_value = false;
    for (position, argument) in arguments.iter().enumerate() {
        let refuse = |reason| Err(SolveError::Argument { argument: argument.to_string(), reason });
        let Some((name, attached)) = split(argument) else {
            if !std::mem::take(&mut awaits_value) || Path::new(&**argument).is_file() {
                return refuse(OTHER_INPUT);
            }
            continue;
        };
        awaits_value = attached.is_none();
        let value = attached.or(arguments.get(position + 1).map(|next| &**next));
        for (option, harmless, reason) in HARMFUL.into_iter().filter(|row| row.0.starts_with(name))
        {
            let is_harmless = match (option, input) {
                // Where the separate value of `--project` stands, clingo reads a file name.
                ("project", Input::Text) => attached == Some("no"),
                ("project", Input::Aspif) => {
                    attached.is_none_or(|value| !value.to_lowercase().starts_with("show"))
                }
                // There is nothing to optimise.
                ("opt-mode" | "opt-stop", Input::Aspif) => true,
                _ => value.is_some_and(|value| harmless.contains(&&*value.to_lowercase())),
            };
            if !is_harmless {
                return refuse(reason);
            }
        }
    }
    Ok(())
}
