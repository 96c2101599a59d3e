//! Small changes to the text of a program. Those that spoil it are dropped when it is read.

use fastrand::Rng;

use super::language::Writer;
use super::tokens::{is_variable, predicates, tokens, with_other_token};
use crate::ir::Form;

/// `text` with one to three changes: another token, or a statement or a literal more or less.
pub(super) fn varied(rng: &mut Rng, text: &str) -> String {
    let mut lines: Vec<_> = text.lines().map(str::to_owned).collect();
    let predicates = predicates(&tokens(text));
    lines.extend(lines.is_empty().then(String::new));
    for _ in 0..[1, 1, 2, 3][rng.usize(..4)] {
        let (at, kind) = (rng.usize(..lines.len()), rng.u8(..16));
        let mut writer = Writer::new(rng, Form::HtLiteral).over(&predicates);
        match kind {
            0 | 1 => lines.insert(0, writer.instance()),
            2 => lines.insert(at, writer.statement()),
            3 if lines[at].contains(":- ") => {
                let variables = tokens(&lines[at]).into_iter().filter(|it| is_variable(it));
                lines[at] =
                    lines[at].replacen(":- ", &format!(":- {}, ", writer.test_of(variables)), 1);
            }
            4 if lines.len() > 1 => _ = lines.remove(at),
            5 => {
                let twin = with_other_token(rng, &lines[at]);
                lines.insert(at, twin);
            }
            _ => {
                lines = with_other_token(rng, &lines.join("\n"))
                    .split('\n')
                    .map(str::to_owned)
                    .collect()
            }
        }
    }
    lines.join("\n")
}
