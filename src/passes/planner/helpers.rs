//! Labels whose rules a rewrite writes itself, because they are recursive or must have no guard.

use hashbrown::HashMap;

use super::prelude::*;
use crate::Predicate;
use crate::analysis::Fresh;

/// A label over variables that stand for its arguments.
#[derive(Clone)]
pub(super) struct Helper {
    atom: ExprId,
    parameters: Variables,
}

impl Helper {
    /// The label that holds of `parameters` just where `formula` does, for some values of its other variables.
    pub(super) fn named(cx: &mut Context, formula: ExprId, parameters: &[TermId]) -> Outcome<Self> {
        Ok(Self { atom: cx.label_over(formula, parameters, None)?, parameters: parameters.into() })
    }

    pub(super) fn of(&self, cx: &mut Context, arguments: &[TermId]) -> Result<ExprId, IrError> {
        let mut pairs = SmallMap::default();
        for (&parameter, &argument) in self.parameters.iter().zip(arguments) {
            pairs.get_or_insert_with(parameter, || argument);
        }
        renamed(cx, self.atom, &pairs)
    }
}

/// The arguments of a head, and a plain body.
pub(super) type Case = (Variables, Items);

/// The rules of the helpers that have been offered. A helper that has been written has none left.
#[derive(Default)]
pub(super) struct Helpers(HashMap<Predicate, Vec<Draft>>);

impl Helpers {
    /// A helper with one rule for each of `cases`, of which there must be one at least.
    pub(super) fn union(&mut self, cx: &mut Context, cases: &[Case]) -> Outcome<Helper> {
        let mut everything = Items::new();
        for (arguments, body) in cases {
            let tuple = cx.term(Term::Tuple(arguments))?;
            everything.push(cx.expr(Expr::Comparison(tuple, &[(Relation::Equal, tuple)]))?);
            everything.extend_from_slice(body);
        }
        let mut fresh = Fresh::beside(cx, everything);
        let parameters = cases[0].0.iter().map(|_| fresh.variable(cx, "V"));
        let parameters = parameters.collect::<Result<Variables, _>>()?;
        let (mut names, mut disjuncts, mut distinct) =
            (SmallSet::default(), Items::new(), Vec::new());
        for case @ (arguments, body) in cases {
            let mut body = body.clone();
            for (&parameter, &argument) in parameters.iter().zip(arguments) {
                body.push(cx.expr(Expr::Comparison(parameter, &[(Relation::Equal, argument)]))?);
            }
            // Cases that differ only in the names of their variables have the same label.
            let disjunct = cx.and(body);
            let label = cx.label_over(disjunct, &parameters, None)?;
            if names.insert(label) {
                disjuncts.push(disjunct);
                distinct.push(case.clone());
            }
        }
        // A copy of a predicate is not needed.
        if let [(arguments, body)] = &distinct[..]
            && let [atom] = body[..]
            && matches!(cx.get(atom), Expr::Pattern(term) if cx.get(term).arguments() == &arguments[..])
            && cx.free_variables(atom)? == &arguments[..]
        {
            return Ok(Helper { atom, parameters: arguments.clone() });
        }
        let formula = cx.or(disjuncts);
        let helper = Helper::named(cx, formula, &parameters)?;
        self.define(cx, &helper, &distinct).map(|()| helper)
    }

    /// Gives `helper` one rule for each of `cases`. These must define what its name stands for.
    pub(super) fn define(&mut self, cx: &mut Context, helper: &Helper, cases: &[Case]) -> Outcome {
        let mut rules = Vec::new();
        for (arguments, body) in cases {
            rules.push(Draft { head: smallvec![helper.of(cx, arguments)?], body: body.clone() });
        }
        if let Some(atom) = cx.atoms_of(helper.atom).next() {
            self.0.entry(atom.predicate).or_insert(rules);
        }
        Ok(())
    }

    pub(super) fn has(&self, cx: &Context, literal: ExprId) -> bool {
        !self.0.is_empty() && cx.atoms_of(literal).any(|atom| self.0.contains_key(&atom.predicate))
    }

    /// Adds the rules of the helpers that `drafts` use, and that have not been written yet.
    pub(super) fn append_to(&mut self, cx: &Context, drafts: &mut Vec<Draft>) {
        let mut next = 0;
        while let Some(draft) = drafts.get(next).filter(|_| !self.0.is_empty()) {
            next += 1;
            for leaf in cx.subexpressions(draft.items()) {
                for atom in cx.atoms_of(leaf) {
                    drafts.extend(
                        self.0.get_mut(&atom.predicate).map(std::mem::take).unwrap_or_default(),
                    );
                }
            }
        }
    }
}
