use std::fmt::{self, Write as _};
use std::io::Write;

use hashbrown::HashMap;

use super::names::Names;
use super::sink::Sink;
use super::{EmitError, Options};
use crate::ir::{Context, Expr, ExprId, IdMap, Program};

/// Draws the shared expression graph of `source` for Graphviz, with the labels of `translation`.
///
/// Each distinct subexpression is one node, and carries the names of the labels that stand for it.
/// A formula that was labelled but is no part of `source` is drawn as well.
///
/// # Errors
///
/// If `out` fails or a program is foreign.
pub fn dot(
    cx: &Context,
    source: &Program,
    translation: &Program,
    options: Options,
    out: impl Write,
) -> Result<(), EmitError> {
    source.check_context(cx)?;
    translation.check_context(cx)?;
    let mut graph = Graph { cx, names: Names::new(cx, options.labels), labels: IdMap::new() };
    let mut roots: Vec<_> = source.iter().flat_map(|rule| cx.get(rule).exprs()).collect();
    let mut seen = IdMap::new();
    let labels =
        translation.subexpressions(cx).into_iter().filter_map(|expr| cx.applied_label(expr));
    for (label, _) in labels.filter(|&(label, _)| seen.insert(label, ()).is_none()) {
        if let Some(formula) = cx.get(label).as_label().and_then(|label| label.formula()) {
            let atom = cx.first_use(label);
            // Short names are given out here, so that they match those of the text writers.
            graph.names.of(atom);
            graph.labels.get_or_insert_with(formula, Vec::new).push(atom);
            roots.push(formula);
        }
    }
    let mut sink = Sink::new(out);
    sink.format(|out| graph.write(source, &cx.subexpressions(roots), out))?;
    Ok(sink.finish()?)
}

struct Graph<'a> {
    cx: &'a Context,
    names: Names<'a>,
    labels: IdMap<ExprId, Vec<ExprId>>,
}

impl Graph<'_> {
    fn write(
        &mut self,
        source: &Program,
        exprs: &[ExprId],
        out: &mut dyn fmt::Write,
    ) -> fmt::Result {
        writeln!(out, "digraph program {{")?;
        writeln!(out, "  graph [ordering=out];")?;
        writeln!(out, "  node [fontname=\"Helvetica\"];")?;
        writeln!(out, "  edge [fontname=\"Helvetica\", fontsize=10, arrowsize=0.7];")?;
        let mut numbers = IdMap::new();
        for (number, &expr) in exprs.iter().enumerate() {
            numbers.insert(expr, number);
            self.node(number, expr, out)?;
            for operand in self.cx.get(expr).operands() {
                writeln!(out, "  e{number} -> e{};", numbers[operand])?;
            }
        }
        let by_structure: HashMap<_, _> =
            exprs.iter().map(|&expr| (self.cx.get(expr), expr)).collect();
        for (number, rule) in (1_usize..).zip(source.iter().map(|rule| self.cx.get(rule))) {
            writeln!(out, "  r{number} [label=\"rule {number}\", shape=plaintext];")?;
            for (list, whole, style) in [
                (rule.head(), Expr::Or(rule.head()), "label=\" head\""),
                (rule.body(), Expr::And(rule.body()), "label=\" body\", style=dashed"),
            ] {
                // Where the side as a whole has a node, as under σ2, one edge is clearer.
                for &expr in by_structure.get(&whole).map_or(list, std::slice::from_ref) {
                    writeln!(out, "  r{number} -> e{} [{style}];", numbers[expr])?;
                }
            }
        }
        writeln!(out, "}}")
    }

    /// What a node with terms of its own says. Its operands hang below it.
    fn caption(&self, view: Expr<'_>) -> String {
        let text = |term| self.cx.display(term).to_string();
        let terms = view.terms().map(text).collect::<Vec<_>>().join(" ");
        match view {
            Expr::Aggregate { left, function, right, .. } => {
                let left = left.map(|(relation, term)| format!("{} {relation} ", text(term)));
                let right = right.map(|(relation, term)| format!(" {relation} {}", text(term)));
                format!(
                    "{}{}{{…}}{}",
                    left.unwrap_or_default(),
                    function.keyword(),
                    right.unwrap_or_default()
                )
            }
            Expr::Exists(..) => format!("∃ {terms}"),
            Expr::Forall(..) => format!("∀ {terms}"),
            Expr::TheoryAtom { .. } => format!("&{terms}"),
            Expr::Directive(directive, _) => format!("{directive:?} {terms}"),
            _ => format!("{terms} :"),
        }
    }

    fn node(&mut self, number: usize, expr: ExprId, out: &mut dyn fmt::Write) -> fmt::Result {
        let (text, shape) = match self.cx.get(expr) {
            Expr::Atom(atom) => (escaped(&self.names.of(atom)), "box"),
            Expr::True => ("⊤".into(), "box"),
            Expr::False => ("⊥".into(), "box"),
            Expr::Not(_) => ("not".into(), "ellipse"),
            Expr::And(_) => ("∧".into(), "ellipse"),
            Expr::Or(_) => ("∨".into(), "ellipse"),
            Expr::Implies(..) => ("→".into(), "ellipse"),
            Expr::Iff(..) => ("↔".into(), "ellipse"),
            Expr::Pattern(_) | Expr::Comparison(..) => (escaped(&self.names.of(expr)), "box"),
            view => (escaped(&self.caption(view)), "hexagon"),
        };
        write!(out, "  e{number} [shape={shape}, label=\"{text}")?;
        let Some(labels) = self.labels.get(expr) else { return writeln!(out, "\"];") };
        labels
            .iter()
            .try_for_each(|&label| write!(out, "\\n{}", escaped(&self.names.of(label))))?;
        writeln!(out, "\", style=filled, fillcolor=\"#dbeafe\"];")
    }
}

/// `text` inside a quoted Graphviz label, where `&` would start an entity.
fn escaped(text: &str) -> String {
    text.chars().fold(String::new(), |mut escaped, character| {
        _ = match character {
            '"' | '\\' => write!(escaped, "\\{character}"),
            '&' => escaped.write_str("&amp;"),
            plain => escaped.write_char(plain),
        };
        escaped
    })
}
