//! The sorts and the symbols of a proof.
//!
//! A value is `#inf`, an integer, a symbol or `#sup`, in this order. A symbol is a real number, so there is room for
//! others between any two that the programs name. Safe rules cannot tell that there are more values than clingo has.

use std::collections::BTreeMap;

use hashbrown::HashSet;
use indexmap::IndexMap;

use super::functor::Functor;
use super::smt::{self, Smt, apply, axiom, declared, sort_of};

const PRELUDE: &str = "\
(declare-datatypes ((V 0)) (((inf) (int (number Int)) (sym (place Real)) (sup))))
(define-fun rank ((x V)) Int (ite ((_ is inf) x) 0 (ite ((_ is int) x) 1 (ite ((_ is sym) x) 2 3))))
(define-fun less ((x V) (y V)) Bool (or (< (rank x) (rank y))
  (and ((_ is int) x) ((_ is int) y) (< (number x) (number y)))
  (and ((_ is sym) x) ((_ is sym) y) (< (place x) (place y)))))
(define-fun quotient ((x Int) (y Int)) Int (ite (>= x 0) (div x y) (- (div (- x) y))))
(define-fun remainder ((x Int) (y Int)) Int (ite (>= x 0) (mod x y) (- (mod (- x) y))))
";

/// Symbols by their declarations, so that what is declared alike is one symbol.
#[derive(Default)]
pub(super) struct Vocabulary {
    /// Each declaration has [`OWN_NAME`] for the symbol, and uses only those before it.
    symbols: IndexMap<Smt, Symbol>,
    functors: BTreeMap<Functor, Smt>,
}

#[derive(Default)]
pub(super) struct Symbol {
    /// The construct that the symbol stands for, if z3 knows only part of what that means.
    pub(super) approximates: Option<&'static str>,
    pub(super) total: Option<Total>,
}

/// A count or a sum, as a function of the variables outside it.
pub(super) struct Total {
    pub(super) is_count: bool,
    pub(super) parameters: Vec<Smt>,
    /// The predicate that holds of the parameters and of each tuple.
    pub(super) members: Smt,
    pub(super) width: usize,
}

pub(super) const OWN_NAME: &str = "@@";

impl Vocabulary {
    pub(super) fn add(&mut self, declaration: &str, symbol: Symbol) -> Smt {
        let entry = self.symbols.entry(smt::renumbered(declaration));
        let name = format!("s{}", entry.index());
        entry.or_insert(symbol);
        name
    }

    /// A function that may be anything. Another `identity` gives another function.
    pub(super) fn unknown(&mut self, identity: &str, sorts: &[&str], result: &str) -> Smt {
        self.add(&Self::declaration(identity, sorts, result), Symbol::default())
    }

    /// An unknown function in the place of `construct`.
    pub(super) fn approximation(
        &mut self,
        construct: &'static str,
        sorts: &[&str],
        result: &str,
    ) -> Smt {
        let symbol = Symbol { approximates: Some(construct), total: None };
        self.add(&Self::declaration(construct, sorts, result), symbol)
    }

    pub(super) fn declaration(identity: &str, sorts: &[&str], result: &str) -> Smt {
        format!("(declare-fun {OWN_NAME} ({}) {result}) ; {identity}", sorts.join(" "))
    }

    pub(super) fn define(&mut self, parameters: &[Smt], formula: &str) -> Smt {
        let definition = format!("(define-fun {OWN_NAME} {} Bool {formula})", declared(parameters));
        self.add(&definition, Symbol::default())
    }

    pub(super) fn functor(&mut self, functor: &Functor) -> Smt {
        let fresh = format!("f{}", self.functors.len());
        self.functors.entry(functor.clone()).or_insert(fresh).clone()
    }

    /// A script that asks whether `assertions` can hold, and the constructs that it only approximates.
    pub(super) fn script(&self, assertions: &str) -> (Smt, Vec<&'static str>) {
        let (mut used, mut needed): (HashSet<_>, _) =
            (smt::tokens(assertions).collect(), Vec::new());
        for (number, (declaration, symbol)) in self.symbols.iter().enumerate().rev() {
            let name = format!("s{number}");
            if used.contains(name.as_str()) {
                used.extend(smt::tokens(declaration));
                needed.push((name, declaration, symbol));
            }
        }
        let mut lines = vec![PRELUDE.to_owned()];
        let functors = self.functors.iter().filter(|(_, name)| used.contains(name.as_str()));
        lines.extend(functors.enumerate().map(|(place, (it, name))| placed(name, it.arity, place)));
        lines.extend(needed.iter().rev().map(|(name, text, _)| text.replace(OWN_NAME, name)));
        let totals =
            needed.iter().filter_map(|(name, _, it)| Some((name.as_str(), it.total.as_ref()?)));
        let totals: Vec<_> = totals.take(MOST_COMPARED_TOTALS).collect();
        for (position, &one) in totals.iter().enumerate() {
            lines.extend(totals[position..].iter().filter_map(|&other| congruence(one, other)));
        }
        lines.extend([assertions.to_owned(), "(check-sat)\n".to_owned()]);
        (lines.join("\n"), needed.iter().filter_map(|(_, _, it)| it.approximates).collect())
    }
}

/// Each pair of them costs an axiom.
const MOST_COMPARED_TOTALS: usize = 64;

/// Puts a constant at `place`, or the values of a function between it and the next, each at a place of its own.
fn placed(name: &str, arity: usize, place: usize) -> Smt {
    if arity == 0 {
        return format!("(define-fun {name} () Real {place}.0)");
    }
    let arguments: Vec<_> = (0..arity).map(|number| format!("?v{number}")).collect();
    let value = apply(name, &arguments);
    let mut text = format!("(declare-fun {name} ({}) Real)\n", vec!["V"; arity].join(" "));
    let mut facts = vec![format!("(< {place}.0 {value} {place}.5)")];
    for (number, argument) in arguments.iter().enumerate() {
        text += &format!("(declare-fun {name}_{number} (Real) V)\n");
        facts.push(format!("(= ({name}_{number} {value}) {argument})"));
    }
    text + &axiom(&arguments, &value, &smt::and(facts))
}

/// Equal sets have equal totals.
fn congruence(one: (&str, &Total), other: (&str, &Total)) -> Option<Smt> {
    if (one.1.is_count, one.1.width) != (other.1.is_count, other.1.width) {
        return None;
    }
    let tuple: Vec<_> = (0..one.1.width).map(|column| format!("?vt{column}")).collect();
    let [one, other] = [('a', one), ('b', other)].map(|(letter, (name, total))| {
        let named = |(number, it): (_, &Smt)| format!("{}{letter}{number}", &it[..2]);
        let parameters: Vec<_> = total.parameters.iter().enumerate().map(named).collect();
        let member = apply(&total.members, &[&parameters[..], &tuple].concat());
        (apply(name, &parameters), member, parameters)
    });
    let same_sets = smt::quantified(true, &tuple, format!("(= {} {})", one.1, other.1));
    let applied = [&one, &other].into_iter().filter(|it| !it.2.is_empty());
    let pattern: Vec<_> = applied.map(|it| it.0.as_str()).collect();
    let body = smt::implies(&same_sets, &format!("(= {} {})", one.0, other.0));
    (one.0 != other.0).then(|| axiom(&[&one.2[..], &other.2].concat(), &pattern.join(" "), &body))
}

pub(super) fn sorts_of(variables: &[Smt]) -> Vec<&'static str> {
    variables.iter().map(|variable| sort_of(variable)).collect()
}
