//! SMT-LIB as text, and formulas of here-and-there as pairs of it.
//!
//! A variable is `?v7` for any value and `?i7` for an integer, so its name tells its sort.

use indexmap::IndexSet;

pub(super) type Smt = String;

pub(super) const TRUE: &str = "true";
pub(super) const FALSE: &str = "false";

pub(super) fn truth(value: bool) -> Smt {
    value.to_string()
}

/// [`FALSE`] also stands for the empty predicate of any arity.
pub(super) fn apply(function: &str, arguments: &[Smt]) -> Smt {
    match arguments {
        _ if function == FALSE => function.to_owned(),
        [] => function.to_owned(),
        _ => format!("({function} {})", arguments.join(" ")),
    }
}

pub(super) fn junction(is_and: bool, operands: impl IntoIterator<Item = Smt>) -> Smt {
    let (name, neutral, absorbing) =
        if is_and { ("and", TRUE, FALSE) } else { ("or", FALSE, TRUE) };
    let mut operands: Vec<_> = operands.into_iter().filter(|operand| operand != neutral).collect();
    match operands.len() {
        _ if operands.iter().any(|operand| operand == absorbing) => absorbing.to_owned(),
        0 => neutral.to_owned(),
        1 => operands.remove(0),
        _ => apply(name, &operands),
    }
}

pub(super) fn and(operands: impl IntoIterator<Item = Smt>) -> Smt {
    junction(true, operands)
}

pub(super) fn or(operands: impl IntoIterator<Item = Smt>) -> Smt {
    junction(false, operands)
}

pub(super) fn not(operand: &str) -> Smt {
    match operand {
        TRUE | FALSE => truth(operand == FALSE),
        _ => format!("(not {operand})"),
    }
}

pub(super) fn implies(premise: &str, conclusion: &str) -> Smt {
    or([not(premise), conclusion.to_owned()])
}

pub(super) fn sort_of(variable: &str) -> &'static str {
    if variable.starts_with("?i") { "Int" } else { "V" }
}

/// `((?v1 V) (?i2 Int))`.
pub(super) fn declared(variables: &[Smt]) -> Smt {
    let each: Vec<_> = variables.iter().map(|it| format!("({it} {})", sort_of(it))).collect();
    format!("({})", each.join(" "))
}

pub(super) fn quantified(is_forall: bool, variables: &[Smt], body: Smt) -> Smt {
    if variables.is_empty() || body == TRUE || body == FALSE {
        return body;
    }
    format!("({} {} {body})", if is_forall { "forall" } else { "exists" }, declared(variables))
}

/// A universal formula that z3 instantiates where it meets all of `pattern`.
pub(super) fn axiom(variables: &[Smt], pattern: &str, body: &str) -> Smt {
    match variables {
        [] => format!("(assert {body})"),
        _ => format!("(assert (forall {} (! {body} :pattern ({pattern}))))", declared(variables)),
    }
}

const SEPARATORS: [char; 4] = [' ', '(', ')', '\n'];

pub(super) fn tokens(text: &str) -> impl Iterator<Item = &str> {
    text.split(SEPARATORS).filter(|token| !token.is_empty())
}

/// The number in the name of a variable.
pub(super) fn serial(token: &str) -> Option<usize> {
    token.strip_prefix('?')?.get(1..)?.parse().ok()
}

/// `text` with its variables numbered in their order, so that texts that differ only in these become equal.
pub(super) fn renumbered(text: &str) -> Smt {
    let (mut variables, mut result) = (IndexSet::new(), Smt::with_capacity(text.len()));
    for piece in text.split_inclusive(SEPARATORS) {
        let token = piece.trim_end_matches(SEPARATORS);
        match serial(token) {
            Some(_) => {
                let number = variables.insert_full(token).0;
                result += &format!("{}{number}{}", &token[..2], &piece[token.len()..]);
            }
            None => result += piece,
        }
    }
    result
}

/// When a formula holds in each of the two worlds.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Ht {
    pub(super) here: Smt,
    pub(super) there: Smt,
}

impl Ht {
    /// What holds in both worlds or in none.
    pub(super) fn rigid(formula: Smt) -> Self {
        Self { here: formula.clone(), there: formula }
    }

    pub(super) fn map(&self, mut image: impl FnMut(&str) -> Smt) -> Self {
        Self { here: image(&self.here), there: image(&self.there) }
    }

    pub(super) fn junction(is_and: bool, operands: impl IntoIterator<Item = Self>) -> Self {
        let (here, there): (Vec<_>, Vec<_>) =
            operands.into_iter().map(|operand| (operand.here, operand.there)).unzip();
        Self { here: junction(is_and, here), there: junction(is_and, there) }
    }

    pub(super) fn and(self, other: Self) -> Self {
        Self::junction(true, [self, other])
    }

    pub(super) fn negated(self, negations: u8) -> Self {
        match negations {
            0 => self,
            2 => Self::rigid(self.there),
            _ => Self::rigid(not(&self.there)),
        }
    }

    /// The classical implication in each world. That of here-and-there also needs it [`persistent`](Self::persistent).
    pub(super) fn entails(&self, conclusion: &Self) -> Self {
        Self {
            here: implies(&self.here, &conclusion.here),
            there: implies(&self.there, &conclusion.there),
        }
    }

    /// Holds here only if it also holds there.
    pub(super) fn persistent(self) -> Self {
        match self.here == self.there {
            true => self,
            false => Self { here: and([self.here, self.there.clone()]), there: self.there },
        }
    }

    pub(super) fn implies(&self, conclusion: &Self) -> Self {
        let both = self.entails(conclusion);
        if self.here == self.there { both } else { both.persistent() }
    }

    pub(super) fn quantified(&self, is_forall: bool, variables: &[Smt]) -> Self {
        self.map(|body| quantified(is_forall, variables, body.to_owned()))
    }
}
