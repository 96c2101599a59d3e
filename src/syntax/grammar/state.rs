//! What the grammar works on.

use super::lookahead::Lookahead;
use crate::ir::{Context, ExprId, IrError, Program, TermId};
use crate::syntax::Diagnostic;
use crate::syntax::cursor::Cursor;
use crate::syntax::problem::{Place, Side, Step, refusal};

/// A cursor, the context that is built in, and the stacks that stand in for recursion.
pub(in crate::syntax) struct Parser<'a> {
    pub(in crate::syntax) cursor: Cursor<'a>,
    pub(in crate::syntax) cx: &'a mut Context,
    pub(in crate::syntax) warnings: Vec<Diagnostic>,
    pub(in crate::syntax) program: Program,
    pub(super) lookahead: Lookahead,
    pub(super) side: Side,
    /// The head, then the body, then the operands of the open groups.
    pub(super) exprs: Vec<ExprId>,
    pub(super) groups: Vec<Group>,
    pub(super) terms: Terms,
}

impl<'a> Parser<'a> {
    pub(in crate::syntax) fn new(cx: &'a mut Context, cursor: Cursor<'a>) -> Self {
        Self {
            program: Program::new(cx),
            cx,
            cursor,
            lookahead: Lookahead::default(),
            side: Side::Head,
            exprs: Vec::new(),
            groups: Vec::new(),
            terms: Terms::default(),
            warnings: Vec::new(),
        }
    }

    pub(in crate::syntax) fn place(&self, statement_start: usize) -> Place {
        Place { statement_start, side: self.side, is_in_parentheses: !self.groups.is_empty() }
    }

    #[inline]
    pub(super) fn located<T>(&self, result: Result<T, IrError>) -> Step<T> {
        result.map_err(|error| refusal(&error, self.cursor.span()).into())
    }
}

/// The stacks for reading terms.
#[derive(Default)]
pub(super) struct Terms {
    pub(super) open: Vec<OpenList>,
    pub(super) arguments: Vec<TermId>,
    pub(super) unescaped: String,
}

/// The argument list of a function, or a tuple or a term in parentheses if the name is empty.
pub(super) struct OpenList {
    pub(super) name: std::ops::Range<usize>,
    pub(super) is_negated: bool,
    pub(super) first_argument: usize,
    pub(super) has_comma: bool,
    pub(super) position: usize,
}

/// An open parenthesis, or a whole head or body.
#[derive(Clone, Copy)]
pub(super) struct Group {
    /// Where in `Parser::exprs` the pending operands of each operator but `Separator` start.
    pub(super) starts: [u32; 4],
    pub(super) negations: u32,
    pub(super) position: u32,
}
