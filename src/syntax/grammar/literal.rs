//! The values of number and string tokens.

use super::state::Parser;
use crate::syntax::problem::Step;
use crate::syntax::{Diagnostic, DiagnosticKind};

/// Takes a number token.
pub(super) fn integer(p: &mut Parser<'_>, is_negated: bool) -> Step<i32> {
    let invalid = |message| Diagnostic::new(DiagnosticKind::InvalidToken, p.cursor.span(), message);
    let spelling = p.cursor.spelling();
    let (radix, digits) = match spelling.as_bytes() {
        [b'0', b'x', ..] => (16, &spelling[2..]),
        [b'0', b'o', ..] => (8, &spelling[2..]),
        [b'0', b'b', ..] => (2, &spelling[2..]),
        [b'0', b'0'..=b'9', ..] => {
            return Err(invalid("an integer cannot start with 0")
                .with_help("drop the leading zeros, or quote it to make it a string")
                .into());
        }
        _ => (10, spelling),
    };
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        return Err(invalid("this is no integer, and a name cannot start with a digit").into());
    }
    let number = (i64::from_str_radix(digits, radix).ok())
        .and_then(|magnitude| i32::try_from(if is_negated { -magnitude } else { magnitude }).ok())
        .ok_or_else(|| {
            invalid("this integer does not fit in 32 bits")
                .with_help("clingo would silently wrap it; quote it to make it a string")
        })?;
    p.cursor.advance();
    Ok(number)
}

/// Puts the value of the string token in `terms.unescaped`.
pub(super) fn unescape(p: &mut Parser<'_>) -> Step {
    let start = p.cursor.start() + 1;
    let mut characters = p.cursor.text()[start..p.cursor.span().end - 1].char_indices();
    p.terms.unescaped.clear();
    while let Some((offset, character)) = characters.next() {
        p.terms.unescaped.push(match character {
            '\\' => match characters.next() {
                Some((_, 'n')) => '\n',
                Some((_, escaped @ ('"' | '\\'))) => escaped,
                _ => {
                    let span = start + offset..start + characters.offset();
                    let message = "unknown escape in a string";
                    return Err(Diagnostic::new(DiagnosticKind::InvalidToken, span, message)
                        .with_help(r#"the escapes are `\"`, `\n`, and `\\` for a backslash"#)
                        .into());
                }
            },
            plain => plain,
        });
    }
    Ok(())
}
