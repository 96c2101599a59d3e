//! `Context::display`.

use std::fmt::{self, Write};

use super::statement::Printer;
use crate::ir::{AtomId, AtomSet, Context, ExprId, Limit, Program, RuleId, TermId};

/// What [`Context::display`] prints: an id, a [`&Program`](Program) or an [`&AtomSet`](AtomSet).
pub trait Printable: sealed::Print {}

mod sealed {
    pub trait Print: Copy {
        fn print(self, cx: &super::Context, out: &mut dyn super::Write) -> std::fmt::Result;
    }
}

impl Context {
    /// Prints `item` in the input language. A program parses back to the same program.
    ///
    /// Shared subexpressions are written out each time. So that this stays bounded, the text is cut
    /// with `…` at [`Limit::InputSize`] characters, or at the precision, as in `{:.80}`.
    ///
    /// ```
    /// # let mut cx = denest::Context::new();
    /// let program = denest::parse(&mut cx, "p( 0x1 ) ; q() ← not (a , b).")?;
    /// assert_eq!(cx.display(&program).to_string(), "p(1) | q :- not (a & b).\n");
    /// assert_eq!(format!("{:.8}", cx.display(&program)), "p(1) | q…");
    /// # Ok::<(), denest::syntax::ParseError>(())
    /// ```
    pub fn display(&self, item: impl Printable) -> impl fmt::Display {
        Displayed { cx: self, item }
    }

    pub(crate) fn sorted_names(&self, atoms: &AtomSet) -> Vec<String> {
        let mut names: Vec<_> = atoms.iter().map(|&atom| self.get(atom).to_string()).collect();
        names.sort_unstable();
        names
    }
}

struct Displayed<'a, T> {
    cx: &'a Context,
    item: T,
}

impl<T: Printable> fmt::Display for Displayed<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let room = f.precision().unwrap_or(self.cx.limits().get(Limit::InputSize));
        let mut out = Cut { out: &mut *f, room: Some(room) };
        match self.item.print(self.cx, &mut out) {
            Err(_) if out.room.is_none() => f.write_char('…'),
            result => result,
        }
    }
}

/// Fails once it has run out of room, which stops the printer.
struct Cut<W> {
    out: W,
    room: Option<usize>,
}

impl<W: Write> Write for Cut<W> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let room = self.room.ok_or(fmt::Error)?;
        self.room = room.checked_sub(text.chars().count());
        if self.room.is_some() {
            return self.out.write_str(text);
        }
        text.chars().take(room).try_for_each(|character| self.out.write_char(character))?;
        Err(fmt::Error)
    }
}

macro_rules! printable {
    ($($item:ty: |$this:ident, $cx:ident, $out:ident| $body:expr,)*) => {$(
        impl Printable for $item {}

        impl sealed::Print for $item {
            fn print(self, $cx: &Context, $out: &mut dyn Write) -> fmt::Result {
                let $this = self;
                $body
            }
        }
    )*};
}

printable! {
    AtomId: |atom, cx, out| write!(out, "{}", cx.get(atom)),
    ExprId: |expr, cx, out| Printer::new(cx, out, |_| None).formula(expr),
    RuleId: |rule, cx, out| Printer::new(cx, out, |_| None).rule(rule),
    &Program: |program, cx, out| Printer::new(cx, out, |_| None).program(program),
    TermId: |term, cx, out| {
        let mut spelling = String::new();
        cx.spell_term(term, &mut spelling);
        out.write_str(&spelling)
    },
    &AtomSet: |atoms, cx, out| write!(out, "{{{}}}", cx.sorted_names(atoms).join(", ")),
}

impl Program {
    /// The text of each statement, sorted: what `assert_eq!` should compare.
    ///
    /// ```
    /// let mut cx = denest::Context::new();
    /// let program = denest::parse(&mut cx, "b. a :- b.")?;
    /// assert_eq!(program.sorted_lines(&cx), ["a :- b.", "b."]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn sorted_lines(&self, cx: &Context) -> Vec<String> {
        let rules = self.iter().zip(self.parts()).map(|(rule, part)| match part {
            Some(part) => format!("#program {}. {}", cx.display(part), cx.display(rule)),
            None => cx.display(rule).to_string(),
        });
        let shown = cx.display(&self.without_rules()).to_string();
        let mut lines: Vec<_> = rules.chain(shown.lines().map(str::to_owned)).collect();
        lines.sort_unstable();
        lines
    }
}
