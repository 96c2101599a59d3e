//! The logic of here-and-there, and equilibrium models.

use super::SemanticsError;
use super::alphabet::{Subsets, is_coherent, not_ground};
use crate::ir::{AtomSet, Context, Expr, ExprId, IdMap, Program, RuleId};

/// One of the two worlds, with H ≤ T.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum World {
    /// H.
    Here,
    /// T.
    There,
}

use World::{Here, There};

impl World {
    /// Whether `holds` at every world u with `self` ≤ u.
    fn onwards(self, holds: impl Fn(Self) -> bool) -> bool {
        holds(self) && holds(There)
    }
}

/// A pair ⟨I_H, I_T⟩ of sets of atoms with I_H ⊆ I_T.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct HtInterpretation {
    here: AtomSet,
    there: AtomSet,
}

impl HtInterpretation {
    /// ⟨here, here ∪ there⟩: what is verified here stays verified there.
    pub fn new(here: AtomSet, mut there: AtomSet) -> Self {
        there.extend(&here);
        Self { here, there }
    }

    /// I_w.
    pub fn at(&self, world: World) -> &AtomSet {
        match world {
            Here => &self.here,
            There => &self.there,
        }
    }

    /// Whether I_H = I_T.
    pub fn is_total(&self) -> bool {
        self.here == self.there
    }

    /// The truth value of `expr` at `world`.
    ///
    /// # Panics
    ///
    /// If it is not ground.
    pub fn is_true(&self, cx: &Context, world: World, expr: ExprId) -> bool {
        let mut valuation = Valuation::new(cx, cx.subexpressions([expr]));
        valuation.interpret(&self.here, &self.there);
        valuation.value(world, expr)
    }

    /// Whether this is an HT-model of `program`.
    ///
    /// # Panics
    ///
    /// If it is not ground.
    pub fn is_model(&self, cx: &Context, program: &Program) -> bool {
        Valuation::new(cx, program.subexpressions(cx)).satisfies(&self.here, &self.there, program)
    }
}

/// Every HT-model of `program` over its own atoms and those of `alphabet`.
///
/// # Errors
///
/// If these are more than [`MAX_ATOMS`](super::MAX_ATOMS) atoms, or the program is foreign.
pub fn ht_models(
    cx: &Context,
    program: &Program,
    alphabet: &AtomSet,
) -> Result<Vec<HtInterpretation>, SemanticsError> {
    let subsets = Subsets::of(cx, program, alphabet)?;
    let mut valuation = Valuation::new(cx, program.subexpressions(cx));
    let mut models = Vec::new();
    for (there, smaller) in subsets.iter() {
        for here in smaller.chain([there]) {
            if valuation.satisfies(here, there, program) {
                models.push(HtInterpretation { here: here.clone(), there: there.clone() });
            }
        }
    }
    Ok(models)
}

/// Each I such that ⟨I, I⟩ is an HT-model of `program`, and no ⟨J, I⟩ with J ⊂ I is.
///
/// # Errors
///
/// If the program has more than [`MAX_ATOMS`](super::MAX_ATOMS) atoms or is foreign.
pub fn equilibrium_models(cx: &Context, program: &Program) -> Result<Vec<AtomSet>, SemanticsError> {
    let subsets = Subsets::of(cx, program, &AtomSet::new())?;
    let mut valuation = Valuation::new(cx, program.subexpressions(cx));
    let mut found = Vec::new();
    for (i, mut smaller) in subsets.iter() {
        if valuation.satisfies(i, i, program)
            && !smaller.any(|j| valuation.satisfies(j, i, program))
        {
            found.push(i.clone());
        }
    }
    Ok(found)
}

/// The values of some expressions at both worlds.
struct Valuation<'a> {
    cx: &'a Context,
    /// Operands come first.
    exprs: Vec<ExprId>,
    values: IdMap<ExprId, [bool; 2]>,
}

impl<'a> Valuation<'a> {
    fn new(cx: &'a Context, exprs: Vec<ExprId>) -> Self {
        Self { cx, exprs, values: IdMap::new() }
    }

    fn value(&self, world: World, expr: ExprId) -> bool {
        self.values[expr][world as usize]
    }

    fn interpret(&mut self, here: &AtomSet, there: &AtomSet) {
        for &expr in &self.exprs {
            let view = self.cx.get(expr);
            let values = [self.clause(Here, here, view), self.clause(There, there, view)];
            self.values.insert(expr, values);
        }
    }

    /// The seven clauses of the paper's definition, at the world `w` whose atoms are `verified`.
    fn clause(&self, w: World, verified: &AtomSet, expr: Expr<'_>) -> bool {
        let implies = |phi, psi| w.onwards(|u| !self.value(u, phi) || self.value(u, psi));
        match expr {
            Expr::True => true,
            Expr::False => false,
            Expr::Atom(v) => verified.contains(&v),
            Expr::Not(psi) => w.onwards(|u| !self.value(u, psi)),
            Expr::And(operands) => operands.iter().all(|&phi| self.value(w, phi)),
            Expr::Or(operands) => operands.iter().any(|&phi| self.value(w, phi)),
            Expr::Implies(phi, psi) => implies(phi, psi),
            Expr::Iff(phi, psi) => implies(phi, psi) && implies(psi, phi),
            _ => not_ground(),
        }
    }

    fn satisfies(&mut self, here: &AtomSet, there: &AtomSet, program: &Program) -> bool {
        self.interpret(here, there);
        let holds = |rule: RuleId| {
            let rule = self.cx.get(rule);
            Here.onwards(|u| {
                !rule.body().iter().all(|&b| self.value(u, b))
                    || rule.head().iter().any(|&h| self.value(u, h))
            })
        };
        program.iter().all(holds) && is_coherent(self.cx, there)
    }
}
