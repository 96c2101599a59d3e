//! What goes into two programs, and what is compared of that which comes out.

use hashbrown::HashSet;
use indexmap::IndexSet;

use super::Comparison;
use super::conclusion::Obstacle;
use super::parameters::parameters;
use crate::analysis::{self, Dependencies, derivers};
use crate::ir::{Context, Directive, Expr, Predicate, Program, Signature, TermId};
use crate::semantics::constants_of;
use crate::verify::sets::union;
use crate::verify::{Side, VerifyError};

pub(super) type Predicates = IndexSet<Predicate>;

pub(super) struct Interface {
    /// The predicates of both programs.
    pub(super) all: Predicates,
    pub(super) derived: HashSet<Predicate>,
    pub(super) inputs: Predicates,
    pub(super) outputs: [Predicates; 2],
    /// Whether `#show t : body.` counts.
    pub(super) shows_terms: bool,
    /// Whether both programs already show just their outputs.
    pub(super) is_shown: bool,
    pub(super) parameters: Vec<TermId>,
    /// Whether the outputs are only a guess, since nothing names any.
    pub(super) guesses_outputs: bool,
    /// Why agreement would say nothing, or not what it seems to.
    pub(super) gaps: Vec<Obstacle>,
}

impl Interface {
    /// Any facts go in, and all atoms but labels come out.
    pub(super) fn open(cx: &Context, programs: [&Program; 2]) -> Self {
        let all: Predicates =
            programs.into_iter().flat_map(|program| program.predicates(cx)).collect();
        let visible: Predicates = all.iter().copied().filter(|&it| !cx.is_label(it)).collect();
        Self {
            derived: programs.into_iter().flat_map(|it| derivers(cx, it).into_keys()).collect(),
            inputs: visible.clone(),
            outputs: [visible.clone(), visible],
            shows_terms: false,
            is_shown: true,
            parameters: parameters(cx, programs),
            guesses_outputs: false,
            gaps: Vec::new(),
            all,
        }
    }

    /// The inputs are what needs facts to have any atom, and what the instances give. The outputs are what `#show` says, or else what both define.
    pub(super) fn of_encodings(
        cx: &Context,
        programs: [&Program; 2],
        comparison: &Comparison,
    ) -> Result<Self, VerifyError> {
        let (inputs, outputs) = (comparison.inputs.as_deref(), comparison.outputs.as_deref());
        let mut interface = Self::open(cx, programs);
        let visible = interface.inputs.clone();
        let named = |names: &[String]| {
            let find = |name: &String| visible.iter().copied().find(|&it| name_of(cx, it) == *name);
            names
                .iter()
                .map(|name| find(name).ok_or_else(|| VerifyError::UnknownPredicate(name.clone())))
                .collect::<Result<Predicates, _>>()
        };
        let shown = |signatures: &[Signature<'_>]| -> Predicates {
            let is_shown = |it: &Predicate| {
                cx.signature(*it).is_some_and(|it| signatures.binary_search(&it).is_ok())
            };
            visible.iter().copied().filter(is_shown).collect()
        };
        let stated = programs.map(|program| program.shown(cx));
        interface.outputs = match (outputs, &stated) {
            (Some(names), _) => [named(names)?, named(names)?],
            (None, [Some(first), Some(second)]) => [shown(first), shown(second)],
            (None, [Some(only), None] | [None, Some(only)]) => [shown(only), shown(only)],
            (None, [None, None]) => {
                let derivers = programs.map(|program| derivers(cx, program));
                let both =
                    visible.iter().filter(|&it| derivers.iter().all(|own| own.contains_key(it)));
                [both.clone().copied().collect(), both.copied().collect()]
            }
        };
        interface.inputs = match inputs {
            Some(names) => named(names)?,
            None => {
                let both = union(programs[0], programs[1])?;
                let mut given = Predicates::from_iter(analysis::inputs(cx, &both));
                given.extend(comparison.generator.iter().flat_map(|it| given_by(cx, it)));
                visible.intersection(&given).copied().collect()
            }
        };
        interface.shows_terms = outputs.is_none();
        interface.is_shown = outputs.is_none() && stated.iter().all(Option::is_some);
        interface.guesses_outputs = outputs.is_none() && stated.iter().all(Option::is_none);
        if outputs.is_none() && !interface.has_common_output(cx, programs) {
            interface.gaps.push(Obstacle::NoCommonOutput);
        }
        let lone = lone_constants(cx, programs).into_iter();
        interface.gaps.extend(lone.map(|(name, side)| Obstacle::LoneConstant(side, name)));
        Ok(interface)
    }

    fn has_common_output(&self, cx: &Context, programs: [&Program; 2]) -> bool {
        let shows_terms = |program: &Program| {
            let mut heads = program.rules_with_variables().flat_map(|rule| cx.get(rule).head());
            heads.any(|&head| matches!(cx.get(head), Expr::Directive(Directive::Show, _)))
        };
        // A term may be spelled like an atom of the other program.
        let shows_any = |side: usize| shows_terms(programs[side]) || !self.outputs[side].is_empty();
        !self.outputs[0].is_disjoint(&self.outputs[1])
            || (programs.into_iter().any(shows_terms) && shows_any(0) && shows_any(1))
    }

    /// The predicates that only one program defines, and that are not compared.
    pub(super) fn left_out(&self, cx: &Context, programs: [&Program; 2]) -> Vec<(String, Side)> {
        let (derivers, outputs) = (programs.map(|it| derivers(cx, it)), self.all_outputs());
        let own = |side: usize| {
            let is_left_out = |&it: &&Predicate| {
                !derivers[1 - side].contains_key(it) && !outputs.contains(it) && !cx.is_label(*it)
            };
            names(cx, derivers[side].keys().filter(is_left_out))
                .into_iter()
                .map(move |it| (it, Side::BOTH[side]))
        };
        own(0).chain(own(1)).collect()
    }

    pub(super) fn all_outputs(&self) -> Predicates {
        self.outputs.iter().flatten().copied().collect()
    }
}

/// The predicates whose atoms `generator` puts into an instance: what it shows, or else all that it has.
pub(super) fn given_by(cx: &Context, generator: &Program) -> Predicates {
    let shown = generator.shown(cx);
    let is_shown = |&it: &Predicate| {
        shown.as_ref().zip(cx.signature(it)).is_none_or(|(all, it)| all.contains(&it))
    };
    let heads = generator.rules_with_variables().flat_map(|rule| cx.get(rule).head());
    let externals =
        heads.filter(|&&it| matches!(cx.get(it), Expr::Directive(Directive::External, _)));
    let externals = externals.flat_map(|&it| cx.atoms_of(it)).map(|atom| atom.predicate);
    derivers(cx, generator).into_keys().chain(externals).filter(is_shown).collect()
}

/// The predicates that the bodies and conditions of `program` read, other than in their own rules.
pub(super) fn read_by(cx: &Context, program: &Program) -> Predicates {
    let mut read = Predicates::new();
    for rule in program.iter().map(|rule| cx.get(rule)) {
        let own = Dependencies::derived_by(cx, rule);
        let atoms = cx.subexpressions(rule.exprs()).into_iter().flat_map(|it| cx.atoms_of(it));
        read.extend(atoms.map(|atom| atom.predicate).filter(|it| !own.contains(it)));
    }
    read
}

/// The programs agree on at most one value of a `#const` that only one of them has, and a user may set another.
pub(super) fn lone_constants(cx: &Context, programs: [&Program; 2]) -> Vec<(String, Side)> {
    let defined = programs.map(|program| constants_of(cx, program));
    let own = |side: usize| {
        let names = defined[side].keys().filter(|it| !defined[1 - side].contains_key(*it));
        let mut names: Vec<_> = names.map(|&it| cx.display(it).to_string()).collect();
        names.sort_unstable();
        names.into_iter().map(move |name| (name, Side::BOTH[side]))
    };
    own(0).chain(own(1)).collect()
}

pub(super) fn name_of(cx: &Context, predicate: Predicate) -> String {
    cx.signature(predicate).map(|signature| signature.to_string()).unwrap_or_default()
}

pub(super) fn names<'a>(
    cx: &Context,
    predicates: impl IntoIterator<Item = &'a Predicate>,
) -> Vec<String> {
    let mut signatures: Vec<_> =
        predicates.into_iter().filter_map(|&it| cx.signature(it)).collect();
    signatures.sort_unstable();
    signatures.iter().map(Signature::to_string).collect()
}

/// The predicates that `programs` read and none of them defines, as sorted signatures.
///
/// Without facts for them, a check of the programs as they are says little.
///
/// ```
/// use denest::syntax::{Source, read};
///
/// let mut cx = denest::Context::new();
/// let program = read(&mut cx, [Source::new("", "n(1). h(X) :- n(X), not e(X,_).")], None)?.program;
/// assert_eq!(denest::verify::undefined_predicates(&cx, &[&program]), ["e/2"]);
/// # Ok::<(), denest::syntax::ReadError>(())
/// ```
pub fn undefined_predicates(cx: &Context, programs: &[&Program]) -> Vec<String> {
    let derived: HashSet<_> = programs.iter().flat_map(|it| derivers(cx, it).into_keys()).collect();
    let all: Predicates = programs.iter().flat_map(|program| program.predicates(cx)).collect();
    names(cx, all.iter().filter(|&&it| !derived.contains(&it) && !cx.is_label(it)))
}
