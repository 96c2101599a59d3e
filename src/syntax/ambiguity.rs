//! Messages for text that has two readings. Each shows both.

use super::cursor::Cursor;
use super::lexer::Kind;
use super::problem::{Ampersand, Place, RuleSide};
use super::{Diagnostic, DiagnosticKind, Dialect};

const LONGEST_RULE_SHOWN: usize = 200;

/// Reads a rule in a dialect, and prints it back.
pub(super) type Reprint = fn(&str, Dialect) -> Option<String>;

/// The strict dialect's error for the `,` or `;` at `position`, with both readings of its rule.
pub(super) fn ambiguous(
    at: &Cursor<'_>,
    place: Place,
    position: usize,
    reprint: Reprint,
) -> Diagnostic {
    let mut last = at.clone();
    while !matches!(last.kind(), Kind::Period | Kind::End) {
        last.advance();
    }
    let (message, example) = match (place.side, &at.text()[position..=position]) {
        (RuleSide::Head, _) => ("`,` in a head can mean \"and\" or \"or\"", "a, b."),
        (RuleSide::Body, ";") => ("`;` in a body can mean \"or\" or \"and\"", "a :- b; c."),
        (RuleSide::Body, _) => {
            ("`,` beside `|`, `->` or `<->` in a body can be grouped in two ways", "a :- b, c | d.")
        }
    };
    let readings = |rule| Some([reprint(rule, Dialect::Nlp)?, reprint(rule, Dialect::Clingo)?]);
    let rule = Some(&at.text()[place.statement_start..last.span().end]);
    let [nlp, clingo] =
        match rule.filter(|rule| rule.len() <= LONGEST_RULE_SHOWN).and_then(readings) {
            Some(readings) => readings.map(|reading| format!("reads it as `{reading}`")),
            None => (readings(example).unwrap_or_default())
                .map(|reading| format!("reads `{example}` as `{reading}`")),
        };
    Diagnostic::new(DiagnosticKind::Ambiguous, position..position + 1, message)
        .with_help(format!("the dialect `nlp` {nlp}"))
        .with_help(format!("the dialect `clingo` {clingo}"))
        .with_help("write the one that you mean, or choose its dialect")
}

pub(super) fn ampersand(
    text: &str,
    Ampersand { position, whole, operands }: &Ampersand,
) -> Diagnostic {
    let message = "this `&` can mean \"and\", or clingo's operation on bits";
    let [logical, bits] = if whole.len() <= LONGEST_RULE_SHOWN {
        let (before, after) = (&text[whole.start..operands.start], &text[operands.end..whole.end]);
        [
            format!(
                "{} and {}",
                text[whole.start..*position].trim_end(),
                text[position + 1..whole.end].trim_start()
            ),
            format!("{before}({}){after}", &text[operands.clone()]),
        ]
    } else {
        ["X > 1 and X < 3", "X > (1 & X) < 3"].map(String::from)
    };
    Diagnostic::new(DiagnosticKind::Ambiguous, *position..position + 1, message)
        .with_help(format!("write `and` for the first: `{logical}`"))
        .with_help(format!("write parentheses for the second, which is clingo's reading: `{bits}`"))
}

/// The warning for `c -> t ; e`.
pub(super) fn if_then_else(at: &Cursor<'_>) -> Diagnostic {
    Diagnostic::new(
        DiagnosticKind::Ambiguous,
        at.span(),
        "`->` beside `;` is an implication, not Prolog's if-then-else",
    )
    .with_help("an implication holds whenever its premise is false")
    .with_help("for if-then-else write `(c, t ; not c, e)`; for an implication add parentheses")
}

/// The error for `p(X) : a(X) or b(X).`
pub(super) fn or_after_condition(at: &Cursor<'_>) -> Diagnostic {
    Diagnostic::new(
        DiagnosticKind::Ambiguous,
        at.span(),
        "in a head, this `or` can belong to the condition or end it",
    )
    .with_help("write `p : (a or b)` for the first, and `(p : a) or b` for the second")
}

/// The warning for a comment that ends in a lone carriage return.
pub(super) fn carriage_return(position: usize) -> Diagnostic {
    Diagnostic::new(
        DiagnosticKind::Ambiguous,
        position..position,
        "this comment ends at a lone carriage return, where clingo would read on",
    )
    .with_help("save the file with LF or CRLF line ends")
}

/// The warning for `a(X) <- b(X)` in a body, outside parentheses.
pub(super) fn less_than_negative(at: &Cursor<'_>) -> Diagnostic {
    Diagnostic::new(
        DiagnosticKind::Ambiguous,
        at.span(),
        "as in clingo, this `<-` compares two terms: it is `<` and a minus sign",
    )
    .with_help(
        "for the reversed arrow write parentheses, `(a <- b)`; for the comparison write `a < -b`",
    )
}

/// The warning for `a, b or c` in clingo's dialect.
pub(super) fn comma_beside_or(at: &Cursor<'_>) -> Diagnostic {
    Diagnostic::new(
        DiagnosticKind::Ambiguous,
        at.span(),
        "without parentheses, `,` groups more loosely than `or` and `->` here",
    )
    .with_help("`a, b or c` is read as `a, (b or c)`; write that, or `(a, b) or c`")
}
