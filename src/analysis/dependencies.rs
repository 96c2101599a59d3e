//! The predicate dependency graph.

use hashbrown::{HashMap, HashSet};
use indexmap::IndexSet;

use crate::graph::strongly_connected;
use crate::{Context, Directive, Expr, ExprId, Predicate, Program, Rule};

/// Which predicates each predicate of a program depends on, through all its parts.
///
/// A dependency is *positive* unless it stands under `not` or in the condition of an `#external`. Atoms that
/// a nested disjunct of a head derives depend positively on each other, as they do through its label.
///
/// ```
/// use denest::analysis::Dependencies;
/// use denest::syntax::{Source, read};
///
/// let mut cx = denest::Context::new();
/// let text = "r(Y) :- r(X), e(X,Y). lost(X) :- e(X,_), not r(X).";
/// let program = read(&mut cx, [Source::new("", text)], None)?.program;
/// let graph = Dependencies::of(&cx, &program);
/// let name = |group: &Vec<_>| cx.signature(group[0]).unwrap().to_string();
/// assert!(graph.components().iter().map(name).eq(["e/2", "r/1", "lost/1"]));
/// # Ok::<(), denest::syntax::ReadError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Dependencies {
    nodes: IndexSet<Node, hashbrown::DefaultHashBuilder>,
    /// Where each node leads, and whether positively.
    edges: Vec<Vec<(usize, bool)>>,
    /// For each predicate on a positive cycle, the number of its component.
    cycles: HashMap<Predicate, usize>,
}

/// A rule stands between its head and its body, which keeps the graph linear.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Node {
    Predicate(Predicate),
    Rule(usize),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Position {
    Derived,
    /// Derived by a nested disjunct.
    Tied,
    Positive,
    Negative,
}

impl Dependencies {
    /// The graph of `program`. A predicate that occurs only in facts is left out.
    pub fn of(cx: &Context, program: &Program) -> Self {
        let mut graph =
            Self { nodes: IndexSet::default(), edges: Vec::new(), cycles: HashMap::new() };
        for (number, rule) in program.iter().map(|rule| cx.get(rule)).enumerate() {
            if matches!((rule.head(), rule.body()), ([fact], []) if fact.as_atom().is_some()) {
                continue;
            }
            let between = graph.node(Node::Rule(number));
            for (predicate, position) in occurrences(cx, rule) {
                let node = graph.node(Node::Predicate(predicate));
                if matches!(position, Position::Derived | Position::Tied) {
                    graph.edges[node].push((between, true));
                }
                if position != Position::Derived {
                    graph.edges[between].push((node, position != Position::Negative));
                }
            }
        }
        for (number, component) in
            graph.connected(true).iter().enumerate().filter(|it| it.1.len() > 1)
        {
            let members: Vec<_> = graph.predicates(component).map(|it| (it, number)).collect();
            graph.cycles.extend(members);
        }
        graph
    }

    /// The predicates that `rule` may derive, each once.
    pub fn derived_by(cx: &Context, rule: Rule<'_>) -> Vec<Predicate> {
        let derived =
            occurrences(cx, rule).filter(|it| matches!(it.1, Position::Derived | Position::Tied));
        derived.map(|it| it.0).collect::<IndexSet<_>>().into_iter().collect()
    }

    /// The predicates that a grounder must have finished before it grounds `rule`. They may repeat.
    #[cfg(feature = "solver")]
    pub(crate) fn read_by(cx: &Context, rule: Rule<'_>) -> impl Iterator<Item = Predicate> {
        occurrences(cx, rule).filter(|it| it.1 != Position::Derived).map(|it| it.0)
    }

    /// What the rules for `predicate` use, and whether positively. A pair may come more than once.
    pub fn uses(&self, predicate: Predicate) -> impl Iterator<Item = (Predicate, bool)> {
        let rules =
            self.nodes.get_index_of(&Node::Predicate(predicate)).map(|node| &self.edges[node]);
        let edges = rules.into_iter().flatten().flat_map(|&(rule, _)| &self.edges[rule]);
        edges.filter_map(|(node, is_positive)| {
            Some((self.predicates(std::slice::from_ref(node)).next()?, *is_positive))
        })
    }

    /// The sets of predicates that all depend on each other. Each comes after those that it depends on.
    pub fn components(&self) -> Vec<Vec<Predicate>> {
        let components = self
            .connected(false)
            .into_iter()
            .map(|nodes| self.predicates(&nodes).collect::<Vec<_>>());
        components.filter(|component| !component.is_empty()).collect()
    }

    /// If `predicate` depends positively on itself, a number that it shares with just the others on such cycles.
    pub fn cycle(&self, predicate: Predicate) -> Option<usize> {
        self.cycles.get(&predicate).copied()
    }

    fn node(&mut self, node: Node) -> usize {
        let number = self.nodes.insert_full(node).0;
        self.edges.resize_with(self.nodes.len(), Vec::new);
        number
    }

    fn predicates(&self, nodes: &[usize]) -> impl Iterator<Item = Predicate> {
        nodes.iter().filter_map(|&node| match self.nodes[node] {
            Node::Predicate(predicate) => Some(predicate),
            Node::Rule(_) => None,
        })
    }

    fn connected(&self, only_positive: bool) -> Vec<Vec<usize>> {
        let taken = |edges: &Vec<(usize, bool)>| {
            edges.iter().filter(|edge| edge.1 || !only_positive).map(|edge| edge.0).collect()
        };
        strongly_connected(&self.edges.iter().map(taken).collect::<Vec<_>>())
    }
}

fn occurrences(cx: &Context, rule: Rule<'_>) -> impl Iterator<Item = (Predicate, Position)> {
    use Position::{Derived, Negative, Positive, Tied};
    let directive = rule.head().first().map(|&head| cx.get(head));
    let (head, body) = match directive {
        Some(Expr::Directive(Directive::External, _)) => (Derived, Negative),
        Some(Expr::Directive(..)) => (Negative, Negative),
        _ => (Derived, Positive),
    };
    let disjunct = |formula: ExprId, position, is_alone: bool| {
        (
            formula,
            if position == Derived && !is_alone && !cx.is_literal(formula) {
                Tied
            } else {
                position
            },
        )
    };
    let mut pending: Vec<_> = rule.body().iter().rev().map(|&item| (item, body)).collect();
    pending
        .extend(rule.head().iter().rev().map(|&item| disjunct(item, head, rule.head().len() == 1)));
    let (mut found, mut seen) = (Vec::new(), HashSet::new());
    while let Some((formula, position)) = pending.pop() {
        let (negations, core) = cx.peel(formula);
        let position = if negations > 0 { Negative } else { position };
        found.extend(cx.atoms_of(core).map(|atom| (atom.predicate, position)));
        if cx.is_literal(core) || !seen.insert((core, position)) {
            continue;
        }
        let (view, used) = (cx.get(core), if position == Negative { Negative } else { Positive });
        for (index, operand) in view.operands().enumerate() {
            match (view, index) {
                (Expr::Or(_), _) | (Expr::Conditional(..), 0) => {
                    pending.push(disjunct(operand, position, false))
                }
                (Expr::Iff(..), _) => pending.extend([(operand, used), (operand, position)]),
                (Expr::Element { literal: None, condition: [_], .. }, _) => {
                    pending.push((operand, position))
                }
                (Expr::Implies(..), 0)
                | (Expr::Conditional(..) | Expr::Element { .. }, 1..)
                | (Expr::Element { literal: None, .. } | Expr::TheoryAtom { .. }, _) => {
                    pending.push((operand, used))
                }
                _ => pending.push((operand, position)),
            }
        }
    }
    found.into_iter()
}
