//! Text to tokens. What is no token of the language becomes one all the same, for `advice` to explain.

use std::ops::Range;

use super::Dialect;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Not,
    Number,
    String,
    Open,
    Close,
    OpenBrace,
    CloseBrace,
    Comma,
    Semicolon,
    Period,
    If,
    And,
    Or,
    Implies,
    Iff,
    Minus,
    /// `+`, `*`, `/`, `\`, `**`, `^`, `?` or `..`.
    Arithmetic,
    Relation,
    Colon,
    /// `∃` or `∀`. The words are names.
    Quantifier,
    True,
    False,
    /// `#` and a word, but for the two constants.
    Directive,
    End,
    Variable,
    UnclosedString,
    UnclosedComment,
    Other,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) start: usize,
    pub(super) end: usize,
}

impl Token {
    pub(super) fn span(self) -> Range<usize> {
        self.start..self.end
    }
}

/// The bytes that continue a name.
const IS_WORD: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0_u8;
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'\'';
        byte += 1;
    }
    table
};

#[inline]
pub(super) fn is_word(byte: u8) -> bool {
    IS_WORD[byte as usize]
}

/// Tokens of several bytes that are no words. Of two with the same start, the longer is first.
const SYMBOLS: &[(&str, Kind)] = &[
    (":-", Kind::If),
    ("<->", Kind::Iff),
    ("<-", Kind::If),
    ("->", Kind::Implies),
    ("←", Kind::If),
    ("→", Kind::Implies),
    ("↔", Kind::Iff),
    ("∧", Kind::And),
    ("∨", Kind::Or),
    ("⊤", Kind::True),
    ("⊥", Kind::False),
    ("<=>", Kind::Other),
    ("=>", Kind::Other),
    ("<=", Kind::Relation),
    (">=", Kind::Relation),
    ("!=", Kind::Relation),
    ("==", Kind::Relation),
    ("<>", Kind::Relation),
    ("..", Kind::Arithmetic),
    ("**", Kind::Arithmetic),
    ("∃", Kind::Quantifier),
    ("∀", Kind::Quantifier),
    (":~", Kind::Other),
    (":−", Kind::Other),
    (":–", Kind::Other),
    (":—", Kind::Other),
    ("&&", Kind::Other),
    ("||", Kind::Other),
    ("\\+", Kind::Other),
    ("//", Kind::Other),
    ("/*", Kind::Other),
];

/// White space, and what editors leave behind unseen: zero-width spaces, byte-order marks (also
/// where files were joined) and the end-of-file mark of DOS.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{2060}' | '\u{feff}' | '\x1a')
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    position: usize,
    dialect: Dialect,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str, dialect: Dialect) -> Self {
        Self { text, position: 0, dialect }
    }

    #[inline]
    pub(super) fn text(&self) -> &'a str {
        self.text
    }

    #[inline]
    pub(super) fn dialect(&self) -> Dialect {
        self.dialect
    }

    #[inline]
    pub(super) fn seek(&mut self, position: usize) {
        self.position = position;
    }

    #[inline]
    fn byte(&self, at: usize) -> Option<u8> {
        self.text.as_bytes().get(at).copied()
    }

    #[inline]
    fn end_of_word(&self, at: usize) -> usize {
        end_of_run(self.text, at, is_word)
    }

    fn end_of_line(&self, at: usize) -> usize {
        end_of_run(self.text, at, |byte| byte != b'\n' && byte != b'\r')
    }

    #[inline(always)]
    pub(super) fn next(&mut self) -> Token {
        let start = end_of_run(self.text, self.position, |byte| byte == b' ' || byte == b'\n');
        let is_single = |byte| self.byte(start + 1) != Some(byte);
        let (kind, end) = match self.byte(start) {
            Some(b'a'..=b'z') => {
                let end = self.end_of_word(start + 1);
                let is_not = &self.text.as_bytes()[start..end] == b"not";
                (if is_not { Kind::Not } else { Kind::Name }, end)
            }
            Some(b'(') => (Kind::Open, start + 1),
            Some(b')') => (Kind::Close, start + 1),
            Some(b',') => (Kind::Comma, start + 1),
            Some(b'+') => (Kind::Arithmetic, start + 1),
            Some(b'<' | b'>' | b'=') if self.byte(start + 1) == Some(b' ') => {
                (Kind::Relation, start + 1)
            }
            Some(b'&') if is_single(b'&') => (Kind::And, start + 1),
            Some(b'|') if is_single(b'|') => (Kind::Or, start + 1),
            Some(b'.') if is_single(b'.') => (Kind::Period, start + 1),
            Some(b':') if self.byte(start + 1) == Some(b'-') => (Kind::If, start + 2),
            Some(b'0'..=b'9') => (Kind::Number, self.end_of_word(start + 1)),
            Some(b'A'..=b'Z') => (Kind::Variable, self.end_of_word(start + 1)),
            _ => return self.next_uncommon(start),
        };
        self.position = end;
        Token { kind, start, end }
    }

    #[inline(never)]
    fn next_uncommon(&mut self, mut start: usize) -> Token {
        let (kind, end) = loop {
            let rest = &self.text[start..];
            let Some(character) = rest.chars().next() else { break (Kind::End, start) };
            start = match character {
                '%' if rest.starts_with("%*") => match self.end_of_block_comment(start) {
                    Some(end) => end,
                    None => {
                        self.position = self.text.len();
                        return Token { kind: Kind::UnclosedComment, start, end: start + 2 };
                    }
                },
                '%' => self.end_of_line(start),
                '#' if rest.starts_with("#!") => self.end_of_line(start),
                _ if is_blank(character) => start + character.len_utf8(),
                _ => break self.token_at(start, character),
            };
        };
        self.position = end;
        Token { kind, start, end }
    }

    fn token_at(&self, start: usize, first: char) -> (Kind, usize) {
        match first {
            'a'..='z' | 'A'..='Z' | '_' | '\'' | '0'..='9' | '#' => {
                let end = self.end_of_word(start + 1);
                let end = end + usize::from(self.text[start..].starts_with("#sum+"));
                (word_kind(&self.text[start..end]), end)
            }
            '"' => self.string(start),
            _ => {
                let rest = &self.text[start..];
                match SYMBOLS.iter().find(|(symbol, _)| {
                    symbol.as_bytes()[0] == rest.as_bytes()[0] && rest.starts_with(symbol)
                }) {
                    Some(&(symbol, kind)) => (kind, start + symbol.len()),
                    None => (punctuation_kind(first), start + first.len_utf8()),
                }
            }
        }
    }

    fn string(&self, start: usize) -> (Kind, usize) {
        let mut at = start + 1;
        loop {
            at += match (self.byte(at), self.byte(at + 1)) {
                (Some(b'"'), _) => return (Kind::String, at + 1),
                (None | Some(b'\n' | b'\r'), _) => return (Kind::UnclosedString, at),
                (Some(b'\\'), Some(b'"' | b'\\')) => 2,
                _ => 1,
            };
        }
    }

    /// Where the comment that starts at `start` ends, if one starts there and is closed.
    pub(super) fn end_of_comment(&self, start: usize) -> Option<usize> {
        match self.text.as_bytes()[start..] {
            [b'%', b'*', ..] => self.end_of_block_comment(start),
            [b'%', ..] | [b'#', b'!', ..] => Some(self.end_of_line(start)),
            _ => None,
        }
    }

    fn end_of_block_comment(&self, start: usize) -> Option<usize> {
        let (mut at, mut depth) = (start + 2, 1_usize);
        while depth > 0 {
            (at, depth) = match (self.byte(at)?, self.byte(at + 1)) {
                (b'%', Some(b'*')) => (at + 2, depth + 1),
                (b'*', Some(b'%')) => (at + 2, depth - 1),
                // For clingo a line comment hides a `*%`, even inside a block comment.
                (b'%', _) if self.dialect == Dialect::Clingo => (self.end_of_line(at), depth),
                _ => (at + 1, depth),
            };
        }
        Some(at)
    }
}

fn word_kind(word: &str) -> Kind {
    match (word, word.trim_start_matches(['_', '\'']).as_bytes().first()) {
        ("not", _) => Kind::Not,
        ("#true", _) => Kind::True,
        ("#false", _) => Kind::False,
        (_, Some(b'#')) => Kind::Directive,
        (_, Some(b'a'..=b'z')) => Kind::Name,
        _ if word.starts_with(|c: char| c.is_ascii_digit()) => Kind::Number,
        (_, Some(b'A'..=b'Z')) | ("_", _) => Kind::Variable,
        _ => Kind::Other,
    }
}

fn punctuation_kind(character: char) -> Kind {
    match character {
        '(' => Kind::Open,
        ')' => Kind::Close,
        '{' => Kind::OpenBrace,
        '}' => Kind::CloseBrace,
        ',' => Kind::Comma,
        ';' => Kind::Semicolon,
        '.' => Kind::Period,
        '&' => Kind::And,
        '|' => Kind::Or,
        '-' => Kind::Minus,
        '+' | '*' | '/' | '\\' | '^' | '?' => Kind::Arithmetic,
        '<' | '>' | '=' => Kind::Relation,
        ':' => Kind::Colon,
        _ => Kind::Other,
    }
}

/// The first position from `at` on whose byte is not one that `continues`.
#[inline]
pub(super) fn end_of_run(text: &str, mut at: usize, continues: impl Fn(u8) -> bool) -> usize {
    while text.as_bytes().get(at).is_some_and(|&byte| continues(byte)) {
        at += 1;
    }
    at
}

/// The position after the `)`, if nothing but variables and commas follow the `(` at `open`.
#[inline]
pub(super) fn end_of_variable_list(text: &str, open: usize) -> Option<usize> {
    let (bytes, mut at) = (text.as_bytes(), open);
    while bytes.get(at + 1)?.is_ascii_uppercase() {
        at = end_of_run(text, at + 2, is_word);
        match bytes.get(at)? {
            b')' => return Some(at + 1),
            b',' => {}
            _ => break,
        }
    }
    None
}
