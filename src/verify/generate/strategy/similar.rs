//! Rules and formulas that resemble each other. A pass that simplifies looks for just these, and
//! independent choices seldom make them.

use fastrand::Rng;

use super::tree::{Connective, Rule, Tree};
use crate::ir::Form;

/// `rule`, whose head and body are not empty, with one change. `new` is an atom that it lacks.
pub(super) fn rule(rng: &mut Rng, mut rule: Rule, new: Tree, form: Form) -> Rule {
    let side = rng.usize(..2);
    let position = rng.usize(..rule[side].len());
    match rng.u8(..6) {
        0 => rule.swap(0, 1),
        1 => rule[side].push(new),
        2 => rule[side][position] = new,
        3 => drop(rule[side].remove(position)),
        4 => {
            let moved = rule[side].remove(position);
            rule[1 - side].push(moved);
        }
        _ => {
            let side = if form == Form::Disjunctive { 1 } else { side };
            rule[side][0] = match rule[side][0].clone() {
                Tree::Node(_, mut negated) => negated.remove(0),
                atom => atom.negated(1),
            };
        }
    }
    if form == Form::Disjunctive {
        for item in &mut rule[0] {
            if let Tree::Node(_, negated) = item {
                *item = negated.remove(0);
            }
        }
    }
    rule
}

/// `x ∘ (y ∘ z)` or its mirror image, in which x often comes again, with or without `¬`.
pub(super) fn formula(rng: &mut Rng, atoms: &[Tree; 3], form: Form) -> Tree {
    use Connective::{And, Iff, Implies, Or};
    let connectives = &[And, Or, Implies, Iff][..if form >= Form::Theory { 4 } else { 2 }];
    let second = usize::from(rng.u8(..3) == 0);
    let [x, y, z] =
        [0, second, 2].map(|at| atoms[at].clone().negated([0, 0, 0, 1, 1, 2][rng.usize(..6)]));
    let mut join = |one, other| {
        let operands = if rng.u8(..3) == 0 { vec![other, one] } else { vec![one, other] };
        Tree::Node(connectives[rng.usize(..connectives.len())], operands)
    };
    let inner = join(y, z);
    join(x, inner)
}
