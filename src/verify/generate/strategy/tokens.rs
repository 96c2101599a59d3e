//! The tokens of a program, and what may stand in their place.

use fastrand::Rng;

use crate::ir::{AggregateFunction, Relation};

pub(super) const RELATIONS: [Relation; 6] = {
    use Relation::*;
    [Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual]
};
pub(super) const FUNCTIONS: [AggregateFunction; 6] = {
    use AggregateFunction::*;
    [Braces, Count, Sum, SumPlus, Min, Max]
};

/// The small numbers come twice, since most comparisons turn on them.
pub(in crate::verify) const VALUES: &[&str] = &[
    "0", "1", "2", "3", "-1", "-2", "c", "\"s\"", "f(1)", "(1,2)", "-c", "#inf", "#sup", "0", "1",
    "2", "-1", "c", "-3", "4",
];

const SIGNS: [&str; 3] = ["", "not ", "not not "];
const LONG_TOKENS: [&str; 11] =
    ["#sum+", "<->", ":-", ":~", "->", "..", "**", "<=", ">=", "!=", "=="];

pub(super) fn tokens(mut text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let is_word = |it: char| it.is_ascii_alphanumeric() || matches!(it, '_' | '#' | '\'');
        let length = match LONG_TOKENS.iter().find(|&token| text.starts_with(token)) {
            Some(token) => token.len(),
            None if first == '"' => text[1..].find('"').map_or(1, |end| end + 2),
            None if is_word(first) => text.find(|it| !is_word(it)).unwrap_or(text.len()),
            None => first.len_utf8(),
        };
        let (token, rest) = text.split_at(length);
        tokens.push(token);
        text = rest;
    }
    tokens
}

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

pub(super) fn is_variable(token: &str) -> bool {
    token.starts_with(|first: char| first.is_ascii_uppercase())
}

fn is_name(token: &str) -> bool {
    token.starts_with(|first: char| first.is_ascii_lowercase())
        && !["not", "and", "or", "exists", "forall"].contains(&token)
}

/// Each predicate or function, as an atom with `?` for its arguments.
pub(super) fn predicates(tokens: &[&str]) -> Vec<String> {
    let (mut found, mut depth) = (Vec::new(), 0);
    for (at, &token) in tokens.iter().enumerate() {
        let is_declared = at >= 2 && ["#program", "#const"].contains(&tokens[at - 2]);
        if depth == 0 && is_name(token) && !is_declared {
            let (mut level, mut commas) = (0, 0);
            let has_arguments = tokens.get(at + 1) == Some(&"(");
            for &next in tokens[at + 1..].iter().take_while(|_| has_arguments) {
                level += i32::from(next == "(") - i32::from(next == ")");
                commas += usize::from(level == 1 && next == ",");
                if level == 0 {
                    break;
                }
            }
            found.push(if has_arguments {
                format!("{token}(?{})", ",?".repeat(commas))
            } else {
                token.to_owned()
            });
        }
        match token {
            "(" if depth > 0 || (at > 0 && is_name(tokens[at - 1])) => depth += 1,
            ")" if depth > 0 => depth -= 1,
            _ => {}
        }
    }
    found
}

/// What may stand for the token at `at`, if it is of a kind that has others.
fn replacement(rng: &mut Rng, tokens: &[&str], at: usize) -> Option<String> {
    let token = tokens[at];
    let like = |rng: &mut Rng, test: &dyn Fn(usize) -> bool| {
        let others: Vec<_> = (0..tokens.len()).filter(|&other| test(other)).collect();
        tokens[others[rng.usize(..others.len())]]
    };
    let is_applied = |at: usize| is_name(tokens[at]) && tokens.get(at + 1) == Some(&"(");
    let (relations, functions) =
        (RELATIONS.map(|it| it.symbol()), FUNCTIONS.map(AggregateFunction::keyword));
    let classes: [&[&str]; 7] = [
        &relations,
        &functions[1..],
        &["+", "-", "*", "/", "\\", "**", "?", "^", ".."],
        &["and", "or"],
        &["true", "false", "free"],
        &["#minimize", "#maximize"],
        &["#true", "#false"],
    ];
    Some(match classes.iter().find(|class| class.contains(&token)) {
        Some(class) => pick(rng, class).to_owned(),
        None if token == "not" => pick(rng, &["", "not not"]).to_owned(),
        None if is_variable(token) || token == "_" => match rng.u8(..8) {
            0 => pick(rng, VALUES).to_owned(),
            1 => pick(rng, &["_", "X", "Y"]).to_owned(),
            2 => pick(rng, &["?+1", "-?", "2*?", "f(?)", "?/2", "(?;1)", "(0..?)"])
                .replace('?', token),
            _ => like(rng, &|other| is_variable(tokens[other]) || other == at).to_owned(),
        },
        None if is_applied(at) => match rng.u8(..5) {
            0 | 1 => format!("{}{token}", pick(rng, &SIGNS[1..])),
            2 => format!("-{token}"),
            _ => like(rng, &is_applied).to_owned(),
        },
        None => match token.parse::<i32>() {
            Ok(number) if rng.bool() => number.wrapping_add(rng.i32(-2..=2)).to_string(),
            Ok(_) if rng.u8(..4) == 0 => pick(rng, &["X", "Y", "1..2", "(1;2)"]).to_owned(),
            Err(_) if !VALUES.contains(&token) => return None,
            _ => pick(rng, VALUES).to_owned(),
        },
    })
}

pub(super) fn with_other_token(rng: &mut Rng, text: &str) -> String {
    let tokens = tokens(text);
    for _ in 0..tokens.len() {
        let at = rng.usize(..tokens.len());
        if let Some(other) = replacement(rng, &tokens, at).filter(|other| other != tokens[at]) {
            return [&tokens[..at], &[&other], &tokens[at + 1..]].concat().concat();
        }
    }
    text.to_owned()
}
