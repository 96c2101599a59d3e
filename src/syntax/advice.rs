//! What to say about a token that does not belong: its likely cause, and the fix.

use super::ambiguity::{Reprint, ambiguous, ampersand};
use super::cursor::Cursor;
use super::lexer::Kind;
use super::problem::{Expected, Place, Problem, RuleSide};
use super::{Diagnostic, DiagnosticKind};

const GROUND_FIRST: &str =
    "`parse` and `parse_with` read ground programs; `syntax::read` takes all of clingo's language";

const STRONG_NEGATION: &str =
    "strong negation `-` applies only to an atom; `not` applies to any expression";
const WRITE_AND: &str = "write `&` for \"and\"";
const WRITE_OR: &str = "write `|` for \"or\"";
const AGGREGATES: &str = "aggregates are";

/// The most characters of the user's text that a message repeats.
const LONGEST_QUOTE: usize = 40;

impl Expected {
    fn description(self, side: RuleSide) -> &'static str {
        match self {
            Self::Operand => "an atom, `not` or `(`",
            Self::NegatedAtom | Self::ChoiceAtom => "an atom",
            Self::Operator if side == RuleSide::Head => "an operator, `:-` or `.`",
            Self::Operator => "an operator or `.`",
            Self::Close(_) => "an operator or `)`",
            Self::Term => "a term",
            Self::TermSeparator(_) => "`,` or `)`",
            Self::ChoiceSeparator => "`;` or `}`",
            Self::AfterChoice => "`:-` or `.`",
            Self::Signature => "a signature such as `p/1`",
            Self::Period => "`.`",
            Self::Relation => "a comparison such as `=` or `<` after this term",
            Self::Bar => "an operator or the `|` that ends the absolute value",
            Self::ElementSeparator(_) => "`;` or `}`",
            Self::Described(description) => description,
        }
    }

    fn is_in_term(self) -> bool {
        matches!(self, Self::Term | Self::TermSeparator(_) | Self::Bar)
    }
}

/// The cause and the fix for a token that other languages and word processors write.
fn foreign_spelling(token: &str, expected: Expected) -> Option<(&'static str, &'static str)> {
    const EITHER_NEGATION: &str = "write `not a` for default negation, or `-a` for strong negation";
    let is_word = |word: &str| token.eq_ignore_ascii_case(word);
    Some(match token {
        "“" | "”" | "„" | "‟" | "«" | "»" | "‘" | "’" => (
            "is a curly quote, as word processors and PDFs have them",
            "put strings in straight double quotes: `\"`",
        ),
        "−" | "–" | "—" | "‐" | "‑" | ":−" | ":–" | ":—" => {
            ("has a typographic dash", "write the plain hyphen `-`")
        }
        "ﬀ" | "ﬁ" | "ﬂ" | "ﬃ" | "ﬄ" => {
            ("is a ligature, as PDFs have them", "type its letters one by one")
        }
        "//" | "/*" => ("does not start a comment", "write `% comment` or `%* comment *%`"),
        "=>" | "⇒" | "⊃" => ("is not an operator here", "write `->`"),
        "<=>" | "⇔" | "≡" => ("is not an operator here", "write `<->`"),
        "&&" => ("is not an operator here", WRITE_AND),
        "||" if expected != Expected::Term => ("is not an operator here", WRITE_OR),
        _ if expected.is_in_term() => return None,
        "~" | "¬" | "∼" => ("means either negation, depending on the tool", EITHER_NEGATION),
        "!" => ("is not a negation here", EITHER_NEGATION),
        "\\+" => ("is Prolog's negation", "write `not`"),
        _ if is_word("not") && token != "not" => {
            ("is capitalised, which would make it a variable", "write `not` in lower case")
        }
        _ if is_word("and") && token != "and" => ("is not an operator here", WRITE_AND),
        _ if is_word("or") && token != "or" => ("is not an operator here", WRITE_OR),
        _ => return None,
    })
}

/// "These are", for a token that starts something that the language lacks.
fn missing_feature(kind: Kind, token: &str, expected: Expected) -> Option<&'static str> {
    Some(match (kind, token) {
        (Kind::Variable, _) => "variables are",
        (Kind::Quantifier, _) => "quantifiers are",
        (_, "#count" | "#sum" | "#sum+" | "#min" | "#max" | "#times") => AGGREGATES,
        (_, ":~") => "weak constraints are",
        (_, "#minimize" | "#minimise" | "#maximize" | "#maximise") => {
            "optimisation statements, like weak constraints, are"
        }
        (_, "..") if expected != Expected::Operator => "intervals are",
        (_, "=" | "==" | "!=" | "<>" | "<" | "<=" | ">" | ">=") => "comparisons are",
        (_, ":") => "conditional literals are",
        (_, "@") => "external functions are",
        (_, "?") if !expected.is_in_term() => "queries are",
        (Kind::Semicolon, _) if expected.is_in_term() => "pools are",
        (_, "+" | "*" | "**" | "/" | "\\" | "^") => "arithmetic is",
        (_, "-" | "&" | "|" | "~" | "?") if expected.is_in_term() => "arithmetic is",
        (_, "[") if expected.is_in_term() => "lists are",
        _ => return None,
    })
}

fn quoted(token: &str) -> String {
    let shown = |c: char| if c.is_control() { c.escape_default().to_string() } else { c.into() };
    let ellipsis = if token.chars().nth(LONGEST_QUOTE).is_some() { "…" } else { "" };
    format!("`{}{ellipsis}`", token.chars().take(LONGEST_QUOTE).map(shown).collect::<String>())
}

fn is_at_comment_end(at: &Cursor<'_>) -> bool {
    at.text()[at.start()..].starts_with("*%")
}

fn here(at: &Cursor<'_>, kind: DiagnosticKind, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(kind, at.span(), message)
}

fn unclosed(at: &Cursor<'_>, place: Place, expected: Expected) -> Option<Diagnostic> {
    let unclosed = |span, message| Some(Diagnostic::new(DiagnosticKind::Unclosed, span, message));
    let (kind, start, after) = (at.kind(), at.start(), at.previous_end());
    let ends_rule = matches!(kind, Kind::End | Kind::Period | Kind::If);
    let starts_rule = at.text()[after.min(start)..start].contains(['\n', '\r'])
        && matches!(
            kind,
            Kind::Name
                | Kind::If
                | Kind::OpenBrace
                | Kind::Directive
                | Kind::Open
                | Kind::Not
                | Kind::Minus
        )
        && foreign_spelling(at.spelling(), expected).is_none();
    match (kind, expected) {
        (Kind::UnclosedString, _) => {
            unclosed(start..start + 1, "this string is never closed").map(|error| {
                error.with_help("end it with `\"` on the same line; `\\n` is a line break")
            })
        }
        (Kind::UnclosedComment, _) => unclosed(at.span(), "this comment is never closed")
            .map(|error| error.with_help("block comments nest, and each `%*` needs its `*%`")),
        (_, Expected::TermSeparator(_)) if at.is_at_decimal_point() => {
            Some(here(at, DiagnosticKind::Unsupported, "decimal fractions are not supported"))
        }
        (_, Expected::Close(open) | Expected::TermSeparator(open)) if ends_rule => {
            unclosed(open..open + 1, "this parenthesis is never closed")
        }
        (_, Expected::ElementSeparator(open)) if ends_rule => {
            unclosed(open..open + 1, "this brace is never closed")
        }
        (_, Expected::ChoiceSeparator) if ends_rule => {
            unclosed(place.statement_start..place.statement_start + 1, "this brace is never closed")
        }
        (_, Expected::Operator | Expected::AfterChoice | Expected::Period)
            if kind == Kind::End || starts_rule =>
        {
            unclosed(after..after, "a `.` is missing at the end of this statement")
        }
        (Kind::End | Kind::Period, Expected::Operand) if place.is_in_parentheses => {
            let span = if kind == Kind::End { after..after } else { at.span() };
            unclosed(span, "the rule ends inside a parenthesis that is never closed")
        }
        (Kind::End, _) => unclosed(after..after, "the text ends in the middle of a statement"),
        _ => None,
    }
}

/// Prolog's comparisons, each before those that it holds, and what clingo writes for them.
const PROLOG_RELATIONS: [(&str, &str); 5] =
    [("=\\=", "!="), ("\\==", "!="), ("=:=", "="), ("\\=", "!="), ("=<", "<=")];

fn foreign(at: &Cursor<'_>, place: Place, expected: Expected) -> Option<Diagnostic> {
    let error = |span, token: &str, cause, fix: &str| {
        let message = format!("`{token}` {cause}");
        Some(Diagnostic::new(DiagnosticKind::ForeignSpelling, span, message).with_help(fix))
    };
    // The lexer makes two tokens of such a comparison, and the grammar stops at the second.
    let (token, start) = (at.spelling(), at.start().saturating_sub(1));
    let is_here = |it: &&(&str, _)| at.text().as_bytes()[start..].starts_with(it.0.as_bytes());
    if let Some((theirs, ours)) = PROLOG_RELATIONS.iter().find(is_here) {
        let fix = format!("write `{ours}`");
        return error(start..start + theirs.len(), theirs, "is Prolog's comparison", &fix);
    }
    let before = at.text()[..at.start()].trim_end_matches([' ', '\t']);
    let starts_line = before.is_empty() || before.ends_with(['\n', '\r']);
    let is_unknown = at.kind() == Kind::Directive && at.start() == place.statement_start;
    if token == "#" || (is_unknown && starts_line && !place.is_ground && !ends_in_period(at)) {
        return error(
            at.start()..at.start() + 1,
            "#",
            "does not start a comment",
            "start it with `%`",
        );
    }
    let (cause, fix) = foreign_spelling(token, expected)?;
    // Beside a term, `&` works on bits and `|` starts an absolute value.
    let fix = match fix {
        WRITE_AND if has_comparison(at, place) => "write `and`",
        WRITE_OR if has_comparison(at, place) => "write `or`",
        fix => fix,
    };
    error(at.span(), token, cause, fix)
}

/// Whether the line of the current token has a `.`, as a misspelled directive would.
fn ends_in_period(at: &Cursor<'_>) -> bool {
    at.text()[at.start()..].lines().next().is_some_and(|line| line.contains('.'))
}

fn has_comparison(at: &Cursor<'_>, place: Place) -> bool {
    let start = Cursor::new(at.text(), place.statement_start, at.dialect());
    let tokens = std::iter::successors(Some(start), |at| Some(at.peek())).map(|at| at.kind());
    tokens
        .take_while(|kind| !matches!(kind, Kind::Period | Kind::End))
        .any(|it| it == Kind::Relation)
}

fn unsupported(at: &Cursor<'_>, place: Place, expected: Expected) -> Option<Diagnostic> {
    let (kind, token) = (at.kind(), at.spelling());
    if is_at_comment_end(at) {
        return None;
    }
    if !place.is_ground {
        // These are no part of clingo's language either.
        let feature =
            missing_feature(kind, token, expected).filter(|_| matches!(token, "?" | "["))?;
        return Some(here(at, DiagnosticKind::Unsupported, format!("{feature} not supported")));
    }
    let next = [at.peek(), at.peek().peek()];
    let is_outside_terms = matches!(expected, Expected::Operand | Expected::Operator);
    let may_be_bound = matches!(kind, Kind::Number | Kind::Variable | Kind::Name)
        || matches!(token, "=" | "==" | "!=" | "<" | "<=" | ">" | ">=");
    let reaches_brace = kind == Kind::OpenBrace
        || (may_be_bound && next.iter().any(|token| token.kind() == Kind::OpenBrace));
    let is_bound = match expected {
        Expected::AfterChoice => may_be_bound,
        Expected::Operand if kind == Kind::OpenBrace => false,
        _ => is_outside_terms && reaches_brace && place.side == RuleSide::Head,
    };

    let is_aggregate = |token: &Cursor<'_>| {
        missing_feature(token.kind(), token.spelling(), expected) == Some(AGGREGATES)
    };

    let (feature, help) = if may_be_bound && next.iter().any(is_aggregate) {
        (AGGREGATES.into(), GROUND_FIRST)
    } else if is_bound {
        ("bounds on a choice are".into(), "write the choice without them, and add constraints")
    } else if is_outside_terms && reaches_brace && place.side == RuleSide::Body {
        (AGGREGATES.into(), GROUND_FIRST)
    } else if expected == Expected::Signature {
        ("`#show` of a term is".into(), "write `#show p/1.`, `#show -p/1.` or `#show.`")
    } else if let Some(feature) = missing_feature(kind, token, expected) {
        (feature.into(), GROUND_FIRST)
    } else if kind == Kind::Directive && token.len() > 1 && token != "#show" {
        (format!("the directive {} is", quoted(token)), GROUND_FIRST)
    } else if kind == Kind::And
        && expected == Expected::Operand
        && next[1].kind() == Kind::OpenBrace
    {
        ("theory atoms are".into(), GROUND_FIRST)
    } else if matches!(kind, Kind::Number | Kind::String) && expected == Expected::Operand {
        let operator = next[0].spelling();
        (missing_feature(next[0].kind(), operator, Expected::Term)?.into(), GROUND_FIRST)
    } else {
        return None;
    };
    let error = here(at, DiagnosticKind::Unsupported, format!("{feature} not supported"));
    Some(match kind {
        Kind::Variable if !is_bound => error
            .with_help(format!(
                "{} is a variable; a constant starts with a lower-case letter",
                quoted(token)
            ))
            .with_help(help),
        _ => error.with_help(help),
    })
}

fn misplaced(at: &Cursor<'_>, place: Place, expected: Expected) -> Diagnostic {
    let token = at.spelling();
    let mut found = quoted(token);
    if let Some(character) = token.chars().next().filter(|c| !c.is_ascii()) {
        found += &format!(" (U+{:04X})", u32::from(character));
    }
    let message = format!("expected {}, found {found}", expected.description(place.side));
    let error = here(at, DiagnosticKind::Unexpected, message);
    let help = match (at.kind(), expected) {
        (Kind::Close, Expected::Operator) => "no `(` is open here",
        (Kind::If, Expected::Operator) => "a rule has one `:-`; is a `.` missing before this rule?",
        (Kind::Open | Kind::Not, Expected::NegatedAtom) => STRONG_NEGATION,
        (Kind::Comma, Expected::ChoiceSeparator) => "separate the atoms of a choice with `;`",
        (Kind::OpenBrace, _) | (_, Expected::AfterChoice) if place.is_ground => {
            "a choice must be the whole head"
        }
        (Kind::Comma, Expected::ElementSeparator(_)) => "separate the elements with `;`",
        _ if expected == Expected::Relation
            && at.text()[place.statement_start..at.start()].contains("-(") =>
        {
            STRONG_NEGATION
        }
        (Kind::Period | Kind::If | Kind::Comma, Expected::Relation) => {
            "an atom starts with a lower-case letter"
        }
        _ if is_at_comment_end(at) => "no comment is open here",
        _ if token.starts_with(|c: char| !c.is_ascii() && c.is_alphabetic()) => {
            "names use ASCII letters only; other text goes in a string: `p(\"é\")`"
        }
        _ => return error,
    };
    error.with_help(help)
}

/// The error for `exists Y: …`, `forall X. …` and `forall X in 1..3 …`.
pub(super) fn quantifier_spelling(at: &Cursor<'_>, is_exists: bool) -> Diagnostic {
    let help = match (at.is("in"), is_exists) {
        (true, true) => "give the range in the formula: `exists X (X = 1..3 and p(X))`",
        (true, false) => "give the range as a premise: `forall X (X = 1..3 -> p(X))`",
        (false, true) => "put the formula in parentheses: `exists Y (p(Y) and q(Y))`",
        (false, false) => "put the formula in parentheses: `forall Y (p(Y) -> q(Y))`",
    };
    here(at, DiagnosticKind::ForeignSpelling, format!("a quantifier takes no `{}`", at.spelling()))
        .with_help(help)
}

/// The error for `problem`, which was met with the cursor `at`.
#[cold]
pub(super) fn explain(
    problem: Problem,
    at: &Cursor<'_>,
    place: Place,
    reprint: Reprint,
) -> Diagnostic {
    match problem {
        Problem::Explained(diagnostic) => diagnostic,
        Problem::Ambiguous(position) => ambiguous(at, place, position, reprint),
        Problem::Ampersand(places) => ampersand(at.text(), &places),
        Problem::Unexpected(expected) => unclosed(at, place, expected)
            .or_else(|| foreign(at, place, expected))
            .or_else(|| unsupported(at, place, expected))
            .unwrap_or_else(|| misplaced(at, place, expected)),
    }
}
