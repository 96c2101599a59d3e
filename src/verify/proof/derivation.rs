//! When a rule derives an atom.

use super::aggregates::parts_of;
use super::encoder::{Encoder, Outcome, Range};
use super::smt::{Ht, truth};
use super::values::Value;
use crate::ir::{Expr, ExprId, Predicate, Rule, TermId};
use crate::semantics::{inside, outer_variables};

type Target<'a> = (Predicate, &'a [Value]);

impl Encoder<'_> {
    /// Whether an instance of `rule` has a true body, and the atom `target` in its head outside `not` and premises.
    /// An answer set holds no other atoms.
    pub(super) fn derivation(&mut self, rule: Rule<'_>, target: Target<'_>) -> Outcome<Ht> {
        self.copies = 1;
        // The variables of a head like `p(X,Y)` are the arguments, and need no quantifier.
        let atoms = rule.head().iter().flat_map(|&item| self.cx.atoms_of(item));
        if let (&[atom], [_]) = (&atoms.collect::<Vec<_>>()[..], rule.head()) {
            let pairs = atom.arguments.iter().copied().zip(target.1.iter().cloned());
            self.assignment
                .extend(pairs.filter(|pair| self.cx.get(pair.0).as_variable().is_some()));
        }
        let global = self.unassigned(outer_variables(self.cx, rule.exprs()));
        let derivation = self.derived_under(&global, rule.body(), rule.head(), target);
        self.assignment.clear();
        derivation
    }

    fn derived_under(
        &mut self,
        variables: &[TermId],
        condition: &[ExprId],
        heads: &[ExprId],
        target: Target<'_>,
    ) -> Outcome<Ht> {
        self.over(false, variables, Range::of(condition), |this, condition| {
            let each = heads.iter().map(|&head| this.derived_by(head, target));
            Ok(condition.and(Ht::junction(false, each.collect::<Outcome<Vec<_>>>()?)))
        })
    }

    fn derived_by(&mut self, head: ExprId, target: Target<'_>) -> Outcome<Ht> {
        let (view, mut ways) = (self.cx.get(head), Vec::new());
        match view {
            Expr::Atom(_) | Expr::Pattern(_) => {
                for atom in self.atoms(head)?.iter().filter(|atom| atom.value.0 == target.0) {
                    let is_it = Ht::rigid(self.vocabulary.all_equal(&atom.value.1, target.1));
                    ways.push(atom.closed(false, is_it.quantified(false, &atom.blanks)));
                }
            }
            Expr::And(heads) | Expr::Or(heads) | Expr::Aggregate { elements: heads, .. } => {
                return self.derived_under(&[], &[], heads, target);
            }
            Expr::Implies(premise, head) => {
                return self.derived_under(&[], &[premise], &[head], target);
            }
            Expr::Iff(left, right) => {
                ways.push(self.derived_under(&[], &[left], &[right], target)?);
                ways.push(self.derived_under(&[], &[right], &[left], target)?);
            }
            Expr::Forall(variables, head) => {
                return self.derived_under(variables, &[], &[head], target);
            }
            Expr::Conditional(head, condition) => {
                let local = self.unassigned(inside(self.cx, view));
                return self.derived_under(&local, condition, &[head], target);
            }
            Expr::Element { .. } => {
                let (local, (_, head, condition)) =
                    (self.unassigned(inside(self.cx, view)), parts_of(view, true));
                return self.derived_under(&local, condition, head.as_slice(), target);
            }
            // Whatever else could derive an atom has been refused as a rule.
            _ => return Ok(Ht::rigid(truth(false))),
        }
        Ok(Ht::junction(false, ways))
    }
}
