//! Going on after an error.

use super::cursor::Cursor;
use super::lexer::Kind;

/// Moves past the statement that holds an error, so that the next error is a new one.
pub(super) fn skip_statement(cursor: &mut Cursor<'_>, statement_start: usize) {
    let statement = &cursor.text()[statement_start..];
    let end_marker = if statement.starts_with("#script") { "#end" } else { "." };
    while cursor.kind() != Kind::End
        && (cursor.spelling() != end_marker || cursor.is_at_decimal_point())
    {
        let is_cut_short = cursor.kind() == Kind::UnclosedString;
        cursor.advance();
        if is_cut_short {
            return;
        }
    }
    cursor.advance();
    cursor.eat(Kind::Period);
    // Weak constraints and some directives go on after their period: `[1@2]`.
    if cursor.spelling() == "[" {
        while cursor.kind() != Kind::End && cursor.spelling() != "]" {
            cursor.advance();
        }
        cursor.advance();
    }
}
