//! Two programs as formulas over one vocabulary.

use hashbrown::{HashMap, HashSet};
use indexmap::{IndexMap, IndexSet};

use super::Setting;
use super::definitions::{is_directive, replaceable};
use super::encoder::{Encoder, Inexpressible, Outcome, Range, TOO_LARGE};
use super::faults::grounder_fault;
use super::formulas::Position;
use super::smt::{self, Ht, Smt, truth};
use super::values::Value;
use super::vocabulary::Vocabulary;
use crate::analysis::{Derivers, derivers};
use crate::ir::{
    Context, Directive, Expr, Predicate, Program, Rule, RuleId, Signature, Term, TermId,
};
use crate::semantics::{constants_of, outer_variables};

/// The encoder recurses on formulas.
const LARGEST_FORMULA: u32 = 400;

/// Formulas are keys, so rules that differ only in the names of their variables are one.
#[derive(Default)]
pub(super) struct Theory {
    /// Each rule as a classical implication in each world.
    pub(super) rules: IndexMap<Ht, RuleId>,
    /// What holds of an answer set besides: each atom has a rule that derives it.
    pub(super) support: Vec<Smt>,
    /// For each directive with so many terms, the predicates that hold of its instances.
    pub(super) effects: IndexMap<(Directive, usize), IndexMap<Smt, RuleId>>,
}

pub(super) struct Theories {
    pub(super) vocabulary: Vocabulary,
    pub(super) sides: [Theory; 2],
    /// No atom holds together with its strong negation.
    pub(super) consistency: Vec<Smt>,
}

pub(super) fn encode(
    cx: &Context,
    programs: [&Program; 2],
    setting: &Setting,
) -> Outcome<Theories> {
    programs.into_iter().try_for_each(|program| check(cx, program))?;
    let all: IndexSet<_> =
        programs.into_iter().flat_map(|program| program.predicates(cx)).collect();
    let opposites = opposites(cx, &all);
    let is_private = |it: &Predicate| {
        setting.hidden.contains(it) && opposites.iter().all(|pair| !pair.contains(it))
    };
    let derivers = programs.map(|program| derivers(cx, program));
    let replaced = [0, 1].map(|side| {
        let candidates = all.iter().copied().filter(is_private);
        replaceable(cx, programs[side], setting, &derivers[side], candidates, &derivers[1 - side])
    });
    let [first, second] = [0, 1].map(|side| {
        let is_own = |it: &Predicate| {
            is_private(it) && !replaced[side].contains(it) && !derivers[1 - side].contains_key(it)
        };
        derivers[side].keys().copied().filter(is_own).collect::<Vec<_>>()
    });

    let (mut vocabulary, mut symbols) = (Vocabulary::default(), HashMap::new());
    for (number, &predicate) in all.iter().enumerate() {
        let is_derived = derivers.iter().any(|it| it.contains_key(&predicate));
        let variables: Vec<_> = (0..arity(cx, predicate)).map(|it| format!("?v{it}")).collect();
        let mut unknown = |world| {
            vocabulary.unknown(&format!("{number} {world}"), &vec!["V"; variables.len()], "Bool")
        };
        let meaning = match setting.inputs.as_ref().map(|inputs| inputs.contains(&predicate)) {
            Some(false) if !is_derived => Ht::rigid(truth(false)),
            // Facts hold in both worlds.
            Some(true) if !is_derived => Ht::rigid(unknown("there")),
            _ => {
                let (here, there) = (unknown("here"), unknown("there"));
                let both = smt::and([&here, &there].map(|name| smt::apply(name, &variables)));
                Ht { here: vocabulary.define(&variables, &both), there }
            }
        };
        symbols.insert(predicate, meaning);
    }
    let consistency = opposites.iter().map(|pair| {
        let variables: Vec<_> = (0..arity(cx, pair[0])).map(|it| format!("?v{it}")).collect();
        let both = pair.map(|it| smt::apply(&symbols[&it].there, &variables));
        smt::quantified(true, &variables, smt::not(&smt::and(both)))
    });
    let consistency = consistency.collect();

    let mut sides = <[Theory; 2]>::default();
    for (side, theory) in sides.iter_mut().enumerate() {
        let mut meanings = symbols.clone();
        // A hidden predicate that the program does not derive is empty.
        for &predicate in
            all.iter().filter(|it| is_private(it) && !derivers[side].contains_key(*it))
        {
            meanings.insert(predicate, Ht::rigid(truth(false)));
        }
        let constants = constants_of(cx, programs[side]).into_iter();
        let mut encoder = Encoder {
            cx,
            vocabulary: &mut vocabulary,
            constants: constants
                .filter_map(|(name, value)| Some((cx.get(name).as_constant()?, value)))
                .collect(),
            parameters: &setting.parameters,
            meanings,
            assignment: Vec::new(),
            copies: 1,
            variables: 0,
            work: 0,
        };
        if side == 1 {
            encoder.rename(&second, &first, &symbols);
        }
        *theory =
            encoder.theory(programs[side], setting, &derivers[side], &replaced[side], &all)?;
    }
    Ok(Theories { vocabulary, sides, consistency })
}

fn check(cx: &Context, program: &Program) -> Outcome {
    if program.parts().any(|part| part.is_some()) {
        return Err(Inexpressible("`#program` parts"));
    }
    for item in program.iter().flat_map(|rule| cx.get(rule).exprs()) {
        let is_false = |value| matches!(cx.get(value), Term::Function("false" | "release", []));
        match cx.get(item) {
            _ if cx.tree_size(item) > LARGEST_FORMULA => return Err(TOO_LARGE),
            Expr::Directive(Directive::Script, _) => return Err(Inexpressible("scripts")),
            Expr::Directive(Directive::Declaration, _) if cx.declaration(item).is_none() => {
                return Err(Inexpressible("`#theory` or `#include <…>`"));
            }
            Expr::Directive(Directive::External, &[_, value]) if !is_false(value) => {
                return Err(Inexpressible("an `#external` that is not false"));
            }
            _ => {}
        }
    }
    grounder_fault(cx, program).map_or(Ok(()), |construct| Err(Inexpressible(construct)))
}

fn arity(cx: &Context, predicate: Predicate) -> usize {
    cx.signature(predicate).map_or(0, |signature| signature.arity() as usize)
}

/// Each `p` with its `-p`.
fn opposites(cx: &Context, all: &IndexSet<Predicate>) -> Vec<[Predicate; 2]> {
    let named: IndexMap<_, _> =
        all.iter().filter_map(|&it| Some((cx.signature(it)?, it))).collect();
    let negated = named.iter().filter(|(signature, _)| signature.is_negated());
    let pair = |(it, &negated): (&Signature<'_>, _)| {
        Some([*named.get(&Signature::new(it.predicate(), it.arity()))?, negated])
    };
    negated.filter_map(pair).collect()
}

impl Encoder<'_> {
    /// Any names will do for hidden predicates, so each of `own` takes the symbols of the next of `others` that fits.
    fn rename(
        &mut self,
        own: &[Predicate],
        others: &[Predicate],
        symbols: &HashMap<Predicate, Ht>,
    ) {
        let mut others = others.to_vec();
        for &predicate in own {
            if let Some(at) =
                others.iter().position(|&it| arity(self.cx, it) == arity(self.cx, predicate))
            {
                self.meanings.insert(predicate, symbols[&others.remove(at)].clone());
            }
        }
    }

    fn theory(
        &mut self,
        program: &Program,
        setting: &Setting,
        derivers: &Derivers,
        replaced: &[Predicate],
        all: &IndexSet<Predicate>,
    ) -> Outcome<Theory> {
        let (mut theory, mut used) = (Theory::default(), HashSet::new());
        for predicate in replaced {
            let Some(rules) = derivers.get(predicate) else { continue };
            let (variables, definition) = self.derivations(*predicate, rules)?;
            let meaning = definition.map(|formula| self.vocabulary.define(&variables, formula));
            self.meanings.insert(*predicate, meaning);
            used.extend(rules.iter().copied());
        }
        for id in program.iter().filter(|rule| !used.contains(rule)) {
            let rule = self.cx.get(id);
            self.copies = 1;
            if !is_directive(self.cx, id) {
                theory.rules.entry(self.rule(rule)?.map(smt::renumbered)).or_insert(id);
            } else if let Expr::Directive(kind, terms) = self.cx.get(rule.head()[0])
                && setting.directives.contains(&kind)
            {
                let effects = theory.effects.entry((kind, terms.len())).or_default();
                effects.entry(self.effect(rule, terms)?).or_insert(id);
            }
        }
        let Some(inputs) = &setting.inputs else { return Ok(theory) };
        for predicate in all.iter().filter(|it| !inputs.contains(*it) && !replaced.contains(it)) {
            let (variables, derived) =
                self.derivations(*predicate, derivers.get(predicate).map_or(&[], |it| it))?;
            let name = &self.meanings[predicate].there;
            if name != smt::FALSE {
                let supported = smt::implies(&smt::apply(name, &variables), &derived.there);
                theory.support.push(smt::quantified(true, &variables, supported));
            }
        }
        Ok(theory)
    }

    fn rule(&mut self, rule: Rule<'_>) -> Outcome<Ht> {
        let atoms =
            rule.head().iter().copied().filter(|&it| matches!(self.cx.get(it), Expr::Pattern(_)));
        let range = Range { condition: rule.body(), head: &atoms.collect::<Vec<_>>() };
        let variables = outer_variables(self.cx, rule.body().iter().chain(rule.head()).copied());
        self.over(true, &variables, range, |this, body| {
            Ok(body.entails(&this.junction(false, rule.head(), 0, Position::Head)?))
        })
    }

    /// Variables for the arguments of `predicate`, and when one of `rules` derives it of them.
    fn derivations(&mut self, predicate: Predicate, rules: &[RuleId]) -> Outcome<(Vec<Smt>, Ht)> {
        let (variables, arguments) = self.fresh_tuple(arity(self.cx, predicate));
        let each =
            rules.iter().map(|&rule| self.derivation(self.cx.get(rule), (predicate, &arguments)));
        Ok((variables, Ht::junction(false, each.collect::<Outcome<Vec<_>>>()?)))
    }

    /// A predicate that holds of the terms of each instance of a directive whose body is in the answer set.
    fn effect(&mut self, rule: Rule<'_>, terms: &[TermId]) -> Outcome<Smt> {
        let (variables, values): (_, Vec<Value>) = self.fresh_tuple(terms.len());
        let global = outer_variables(self.cx, rule.exprs());
        let holds = self.over(false, &global, Range::of(rule.body()), |this, body| {
            let tuples = this.known_tuples(terms)?;
            let each = tuples.iter().map(|it| {
                it.closed(false, Ht::rigid(this.vocabulary.all_equal(&it.value, &values)))
            });
            Ok(body.and(Ht::junction(false, each.collect::<Vec<_>>())))
        })?;
        Ok(self.vocabulary.define(&variables, &holds.there))
    }
}
