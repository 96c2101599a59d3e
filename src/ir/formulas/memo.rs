//! Traversals that visit a shared subexpression once and never recurse.

use crate::ir::{Context, ExprId, IdMap, IrError, Limit};

/// A function on expressions, defined by recursion, for a [`Memo`] to evaluate.
///
/// Use it where [`Memo::fold`] is not enough: where the value of an expression needs the values of
/// other expressions than its operands. [`Nnf`](crate::passes::Nnf) is an example.
pub trait Recursion {
    /// What the function returns.
    type Value: Clone;

    /// The value of `expr`, if it is too cheap to be worth remembering.
    fn base_case(&mut self, _cx: &Context, _expr: ExprId) -> Option<Self::Value> {
        None
    }

    /// Appends the expressions whose values `expr` needs: by default, its operands.
    fn needs(&mut self, cx: &Context, expr: ExprId, needed: &mut Vec<ExprId>) {
        cx.get(expr).operands().for_each(|operand| needed.push(operand));
    }

    /// The value of `expr`, given the values that it [needs](Self::needs), in that order.
    ///
    /// # Errors
    ///
    /// An error ends the evaluation.
    fn combine(
        &mut self,
        cx: &mut Context,
        expr: ExprId,
        values: &[Self::Value],
    ) -> Result<Self::Value, IrError>;
}

/// The remembered values of one function on expressions.
///
/// Keep one for a whole program, and the work is linear in its distinct subexpressions.
///
/// ```
/// use denest::{Context, Memo};
///
/// let mut cx = Context::new();
/// let mut expr = cx.proposition("p")?.into();
/// for _ in 0..100 {
///     expr = cx.and([expr, expr]);
/// }
/// let leaves = Memo::new().fold(&mut cx, expr, |_, _, operands: &[u128]| {
///     operands.iter().sum::<u128>().max(1)
/// })?;
/// assert_eq!(leaves, 1 << 100);
/// # Ok::<(), denest::IrError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Memo<T> {
    known: IdMap<ExprId, T>,
    calls: Vec<Call>,
    needed: Vec<ExprId>,
    values: Vec<T>,
}

/// A suspended call. What it needs runs from `first` to the start of the next call's needs.
#[derive(Clone, Debug)]
struct Call {
    expr: ExprId,
    first: usize,
    next: usize,
}

impl<T: Clone> Memo<T> {
    /// Remembers nothing yet.
    pub const fn new() -> Self {
        Self { known: IdMap::new(), calls: Vec::new(), needed: Vec::new(), values: Vec::new() }
    }

    /// Computes a value for `root` bottom-up. `combine` gets each new subexpression once, with the
    /// values of its operands. [`Context::with_operands`] rebuilds an expression from those.
    ///
    /// # Errors
    ///
    /// If the context passes [`Limit::Ids`].
    pub fn fold(
        &mut self,
        cx: &mut Context,
        root: ExprId,
        combine: impl FnMut(&mut Context, ExprId, &[T]) -> T,
    ) -> Result<T, IrError> {
        self.evaluate(cx, root, &mut Fold(combine, std::marker::PhantomData))
    }

    /// Computes `function(root)`.
    ///
    /// # Errors
    ///
    /// If `function` fails, or it or the context passes [`Limit::Ids`], as a cyclic function does.
    #[inline]
    pub fn evaluate(
        &mut self,
        cx: &mut Context,
        root: ExprId,
        function: &mut impl Recursion<Value = T>,
    ) -> Result<T, IrError> {
        match self.at_hand(cx, root, function) {
            Some(value) => Ok(value),
            None => self.descend(cx, root, function),
        }
    }

    #[inline]
    fn at_hand(
        &self,
        cx: &Context,
        expr: ExprId,
        function: &mut impl Recursion<Value = T>,
    ) -> Option<T> {
        function.base_case(cx, expr).or_else(|| self.known.get(expr).cloned())
    }

    fn descend(
        &mut self,
        cx: &mut Context,
        root: ExprId,
        function: &mut impl Recursion<Value = T>,
    ) -> Result<T, IrError> {
        // An error may have left the stacks in use.
        self.calls.clear();
        self.needed.clear();
        self.values.clear();

        let mut call = Call { expr: root, first: 0, next: 0 };
        function.needs(cx, root, &mut self.needed);
        loop {
            if let Some(&expr) = self.needed.get(call.next) {
                call.next += 1;
                if let Some(value) = self.at_hand(cx, expr, function) {
                    self.values.push(value);
                } else {
                    let first = self.needed.len();
                    self.calls
                        .push(std::mem::replace(&mut call, Call { expr, first, next: first }));
                    // One id can stand under four counts of negations.
                    cx.limits().check(Limit::Ids, self.calls.len() / 4)?;
                    function.needs(cx, expr, &mut self.needed);
                }
                continue;
            }
            let first_value = self.values.len() - (call.next - call.first);
            let value = function.combine(cx, call.expr, &self.values[first_value..])?;
            cx.check_limits()?;
            self.known.insert(call.expr, value.clone());
            self.values.truncate(first_value);
            self.needed.truncate(call.first);
            match self.calls.pop() {
                Some(caller) => call = caller,
                None => return Ok(value),
            }
            self.values.push(value);
        }
    }
}

impl<T: Clone> Default for Memo<T> {
    fn default() -> Self {
        Self::new()
    }
}

struct Fold<F, T>(F, std::marker::PhantomData<T>);

impl<T: Clone, F: FnMut(&mut Context, ExprId, &[T]) -> T> Recursion for Fold<F, T> {
    type Value = T;

    fn combine(&mut self, cx: &mut Context, expr: ExprId, values: &[T]) -> Result<T, IrError> {
        Ok(self.0(cx, expr, values))
    }
}

impl Context {
    /// Every distinct subexpression of `roots`, each after its operands.
    pub fn subexpressions(&self, roots: impl IntoIterator<Item = ExprId>) -> Vec<ExprId> {
        enum Step {
            Enter(ExprId),
            Leave(ExprId),
        }
        let (mut order, mut steps, mut seen) = (Vec::new(), Vec::new(), IdMap::new());
        for root in roots {
            steps.push(Step::Enter(root));
            while let Some(step) = steps.pop() {
                match step {
                    Step::Leave(expr) => order.push(expr),
                    Step::Enter(expr) if seen.insert(expr, ()).is_none() => {
                        steps.push(Step::Leave(expr));
                        steps.extend(self.get(expr).operands().rev().map(Step::Enter));
                    }
                    Step::Enter(_) => {}
                }
            }
        }
        order
    }
}
