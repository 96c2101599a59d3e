//! The names that an instance is meant to give a number, such as `n` in `size(n). cell(1..N) :- size(N).`
//!
//! Terms that can stand for each other fall into one class: those in the same argument of a predicate or a function, and the
//! two sides of an equation or a `#const`. A name is a parameter if its class meets a number.

use hashbrown::HashSet;
use indexmap::{IndexMap, IndexSet};

use crate::analysis::derivers;
use crate::ir::{
    AggregateFunction, Context, Declaration, Directive, Expr, ExprId, Predicate, Program, Relation,
    Term, TermId,
};
use crate::semantics::constants_of;

/// The names of `programs` that can reach a number, and that neither defines.
pub(in crate::verify) fn parameters(cx: &Context, programs: [&Program; 2]) -> Vec<TermId> {
    let mut classes = Classes::of(cx, programs);
    // An input may hold numbers too, and so may what is ordered beside one.
    let derived: HashSet<_> = programs.iter().flat_map(|it| derivers(cx, it).into_keys()).collect();
    let is_input =
        |it: &Node| matches!(it, Node::Argument(predicate, _) if !derived.contains(predicate));
    let inputs: Vec<_> =
        classes.nodes.keys().copied().filter(is_input).chain([Node::Number]).collect();
    let open: HashSet<_> = inputs.into_iter().map(|it| classes.class(it)).collect();
    let orders = std::mem::take(&mut classes.orders).into_iter();
    let orders: Vec<_> = orders.map(|sides| sides.map(|it| classes.class(it))).collect();
    let beside = orders.iter().flat_map(|&[one, other]| [(one, other), (other, one)]);
    let mut numeric: HashSet<_> =
        beside.filter(|it| it.0 != it.1 && open.contains(&it.1)).map(|it| it.0).collect();
    numeric.insert(classes.class(Node::Number));

    let defined = programs.map(|program| constants_of(cx, program));
    let names = classes.nodes.keys().filter_map(|node| match *node {
        Node::Name(name) if defined.iter().all(|it| !it.contains_key(&name)) => Some(name),
        _ => None,
    });
    let names: IndexSet<_> = names.collect();
    names.into_iter().filter(|&name| numeric.contains(&classes.class(Node::Name(name)))).collect()
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node<'a> {
    Number,
    Name(TermId),
    /// In the rule with this number.
    Variable(usize, TermId),
    Argument(Predicate, usize),
    /// The name of a function, or none for a tuple; its arity; and a position.
    Field(Option<&'a str>, usize, usize),
    /// A place in the rule with this number that no other has.
    Expression(usize, ExprId, usize),
}

pub(super) struct Classes<'a> {
    cx: &'a Context,
    /// Each node, with the position of another in its class. The first of a class has its own.
    nodes: IndexMap<Node<'a>, usize>,
    /// The pairs that `<` and its like compare.
    orders: Vec<[Node<'a>; 2]>,
    rule: usize,
}

impl<'a> Classes<'a> {
    pub(super) fn of(cx: &'a Context, programs: [&Program; 2]) -> Self {
        let mut classes = Self { cx, nodes: IndexMap::new(), orders: Vec::new(), rule: 0 };
        for rule in programs.into_iter().flat_map(Program::iter) {
            classes.rule += 1;
            cx.subexpressions(cx.get(rule).exprs()).into_iter().for_each(|expr| classes.add(expr));
        }
        classes
    }

    /// A number for the kind of value that `predicate` has at `position`.
    pub(super) fn kind(&mut self, predicate: Predicate, position: usize) -> usize {
        self.class(Node::Argument(predicate, position))
    }

    fn class(&mut self, node: Node<'a>) -> usize {
        let next = self.nodes.len();
        let mut position = *self.nodes.entry(node).or_insert(next);
        while self.nodes[position] != position {
            self.nodes[position] = self.nodes[self.nodes[position]];
            position = self.nodes[position];
        }
        position
    }

    fn join(&mut self, one: Node<'a>, other: Node<'a>) {
        let (one, other) = (self.class(one), self.class(other));
        self.nodes[one.max(other)] = one.min(other);
    }

    fn add(&mut self, expr: ExprId) {
        let (cx, view, rule) = (self.cx, self.cx.get(expr), self.rule);
        for atom in cx.atoms_of(expr) {
            for (position, &argument) in atom.arguments.iter().enumerate() {
                self.put(argument, Node::Argument(atom.predicate, position));
            }
        }
        let own = |position| Node::Expression(rule, expr, position);
        match (view, cx.declaration(expr)) {
            (_, Some(Declaration::Const { name, value, .. })) => self.put(value, Node::Name(name)),
            (Expr::Pattern(_), _) => {}
            (Expr::Comparison(_, links), _) => {
                view.terms().enumerate().for_each(|(position, term)| self.put(term, own(position)));
                for (position, (left, &(relation, right))) in view.terms().zip(links).enumerate() {
                    if matches!(relation, Relation::Equal | Relation::NotEqual) {
                        self.join(own(position), own(position + 1));
                        continue;
                    }
                    self.orders.push([own(position), own(position + 1)]);
                    for name in
                        [left, right].into_iter().filter(|&it| cx.get(it).as_constant().is_some())
                    {
                        self.put(name, Node::Number);
                    }
                }
            }
            (Expr::Aggregate { function, elements, .. }, _) => {
                let is_extreme =
                    matches!(function, AggregateFunction::Min | AggregateFunction::Max);
                let is_counted =
                    matches!(function, AggregateFunction::Count | AggregateFunction::Braces);
                for bound in view.terms() {
                    let is_name = cx.get(bound).as_constant().is_some();
                    self.put(bound, if is_extreme && !is_name { own(0) } else { Node::Number });
                }
                for weight in elements
                    .iter()
                    .filter_map(|&it| cx.get(it).terms().next())
                    .filter(|_| !is_counted)
                {
                    self.put(weight, if is_extreme { own(0) } else { Node::Number });
                }
            }
            (Expr::Directive(kind, _), _) if !kind.has_body() => {}
            _ => {
                for (position, term) in view.terms().enumerate() {
                    let is_number = matches!(
                        (view, position),
                        (Expr::Directive(Directive::Minimize, _), 0 | 1)
                            | (Expr::Directive(Directive::Heuristic, _), 1 | 2)
                    );
                    self.put(term, if is_number { Node::Number } else { own(position) });
                }
            }
        }
    }

    /// Notes that `term` stands in `place`.
    fn put(&mut self, term: TermId, place: Node<'a>) {
        let mut pending = vec![(term, place)];
        while let Some((term, place)) = pending.pop() {
            let view = self.cx.get(term);
            let arguments = view.arguments().iter().copied();
            let fields = |name| {
                let field =
                    move |(position, it)| (it, Node::Field(name, view.arguments().len(), position));
                arguments.clone().enumerate().map(field)
            };
            match view {
                Term::Variable(_) => self.join(Node::Variable(self.rule, term), place),
                Term::Function(_, []) => self.join(Node::Name(term), place),
                Term::Number(_) | Term::Operation(..) => {
                    self.join(Node::Number, place);
                    pending.extend(arguments.map(|it| (it, Node::Number)));
                }
                Term::Pool(_) | Term::Theory(_) => pending.extend(arguments.map(|it| (it, place))),
                Term::Function(name, _) | Term::NegatedFunction(name, _) | Term::Call(name, _) => {
                    pending.extend(fields(Some(name)))
                }
                _ => pending.extend(fields(None)),
            }
        }
    }
}
