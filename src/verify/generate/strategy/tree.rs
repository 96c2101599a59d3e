//! Random programs before they have a context.

use crate::ir::{AggregateFunction, Context, Expr, ExprId, IrError, Program, Relation, Term};
use crate::semantics::unsafe_variable;
use crate::syntax::{Source, read};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Connective {
    Not,
    And,
    Or,
    Implies,
    Iff,
    Exists(&'static [&'static str]),
    Forall(&'static [&'static str]),
    /// The first operand, on condition of the others.
    Conditional,
    /// `{ first : others }`.
    Choice,
    /// `function { V : operand; … } relation bound`.
    Aggregate(AggregateFunction, Relation, i32),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Tree {
    /// The text of an atom, a constant or a comparison.
    Leaf(String),
    Node(Connective, Vec<Tree>),
}

/// The head and the body.
pub(super) type Rule = [Vec<Tree>; 2];

#[derive(Clone, Debug, Default)]
pub(in crate::verify) struct Draft {
    pub(super) rules: Vec<Rule>,
    /// Atoms whose signatures are the only ones shown.
    pub(super) shown: Option<Vec<String>>,
    /// Whether this stands for one rule, or for the one item in its head.
    pub(super) is_single: bool,
}

impl Tree {
    pub(super) fn negated(self, times: usize) -> Self {
        (0..times).fold(self, |tree, _| Self::Node(Connective::Not, vec![tree]))
    }

    pub(super) fn has_leaf(&self, wanted: &str) -> bool {
        match self {
            Self::Leaf(text) => text == wanted,
            Self::Node(_, operands) => operands.iter().any(|operand| operand.has_leaf(wanted)),
        }
    }

    fn build(&self, cx: &mut Context) -> Result<ExprId, IrError> {
        let (connective, operands) = match self {
            Self::Leaf(text) => return leaf(cx, text),
            Self::Node(connective, operands) => (*connective, build_all(cx, operands)?),
        };
        match connective {
            Connective::Not => Ok(cx.not(operands[0])),
            Connective::And => Ok(cx.and(operands)),
            Connective::Or => Ok(cx.or(operands)),
            Connective::Implies => Ok(cx.implies(operands[0], operands[1])),
            Connective::Iff => Ok(cx.iff(operands[0], operands[1])),
            Connective::Exists(names) | Connective::Forall(names) => {
                let variables = names.iter().map(|name| cx.term(Term::Variable(name)));
                let variables = variables.collect::<Result<Vec<_>, _>>()?;
                let is_exists = connective == Connective::Exists(names);
                let quantifier = if is_exists { Expr::Exists } else { Expr::Forall };
                cx.expr(quantifier(&variables, operands[0]))
            }
            Connective::Conditional => cx.expr(Expr::Conditional(operands[0], &operands[1..])),
            Connective::Choice => {
                let (literal, condition) = (Some(operands[0]), &operands[1..]);
                let elements = &[cx.expr(Expr::Element { tuple: &[], literal, condition })?];
                let function = AggregateFunction::Braces;
                cx.expr(Expr::Aggregate { left: None, function, elements, right: None })
            }
            Connective::Aggregate(function, relation, bound) => {
                let elements = operands.into_iter().map(|operand| element(cx, operand));
                let elements = &elements.collect::<Result<Vec<_>, _>>()?;
                let right = Some((relation, cx.term(Term::Number(bound))?));
                cx.expr(Expr::Aggregate { left: None, function, elements, right })
            }
        }
    }
}

/// `V : formula`, with a conjunction as a list.
fn element(cx: &mut Context, formula: ExprId) -> Result<ExprId, IrError> {
    let tuple = &[cx.term(Term::Variable("V"))?];
    let condition =
        if let Expr::And(list) = cx.get(formula) { list.to_vec() } else { vec![formula] };
    cx.expr(Expr::Element { tuple, literal: None, condition: &condition })
}

fn build_all(cx: &mut Context, trees: &[Tree]) -> Result<Vec<ExprId>, IrError> {
    trees.iter().map(|tree| tree.build(cx)).collect()
}

fn leaf(cx: &mut Context, text: &str) -> Result<ExprId, IrError> {
    if let Some(atom) = cx.find_atom(text) {
        return Ok(atom.into());
    }
    let input = read(cx, [Source::new("", format!(":- {text}."))], None);
    cx.check_limits()?;
    let body =
        input.ok().and_then(|input| cx.get(input.program.iter().next()?).body().first().copied());
    body.ok_or(IrError::Malformed("a random atom passes a limit of the context"))
}

impl Draft {
    pub(super) fn build(&self, cx: &mut Context) -> Result<Program, IrError> {
        let mut program = Program::new(cx);
        for [head, body] in &self.rules {
            let (head, body) = (build_all(cx, head)?, build_all(cx, body)?);
            program.insert(cx.rule(&head, &body));
        }
        if let Some(atoms) = &self.shown {
            program.hide_by_default();
            for text in atoms {
                if let Some(atom) = leaf(cx, text)?.as_atom() {
                    program.show_signature_of(cx, atom);
                }
            }
        }
        cx.check_limits().map(|()| program)
    }

    pub(super) fn is_safe(&self) -> bool {
        let mut cx = Context::new();
        self.build(&mut cx).is_ok_and(|program| unsafe_variable(&cx, &program).is_none())
    }
}
