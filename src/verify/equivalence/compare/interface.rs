//! What goes into two programs, and what is compared of that which comes out.

use hashbrown::HashSet;
use indexmap::IndexSet;

use crate::ir::{Context, Directive, Expr, Predicate, Program, Relation, Signature, Term, TermId};
use crate::semantics::constants_of;
use crate::verify::VerifyError;
use crate::verify::proof::derivers;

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
            all,
        }
    }

    /// The inputs are what neither defines. The outputs are what `#show` says, or else what both define.
    pub(super) fn of_encodings(
        cx: &Context,
        programs: [&Program; 2],
        inputs: Option<&[String]>,
        outputs: Option<&[String]>,
    ) -> Result<Self, VerifyError> {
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
            None => visible.iter().copied().filter(|it| !interface.derived.contains(it)).collect(),
        };
        interface.shows_terms = outputs.is_none();
        interface.is_shown = outputs.is_none() && stated.iter().all(Option::is_some);
        Ok(interface)
    }

    pub(super) fn all_outputs(&self) -> Predicates {
        self.outputs.iter().flatten().copied().collect()
    }
}

fn name_of(cx: &Context, predicate: Predicate) -> String {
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

/// The names that stand where a number is expected, as in `1..n`, and that neither program defines.
pub(in crate::verify) fn parameters(cx: &Context, programs: [&Program; 2]) -> Vec<TermId> {
    let defined = programs.map(|program| constants_of(cx, program));
    let mut numeric = IndexSet::<TermId>::new();
    let views = programs.into_iter().flat_map(|it| it.subexpressions(cx)).map(|expr| cx.get(expr));
    let mut terms: Vec<_> =
        defined.iter().flat_map(|constants| constants.values().copied()).collect();
    for view in views {
        terms.extend(view.terms());
        match view {
            Expr::Aggregate { .. } => numeric.extend(view.terms()),
            Expr::Directive(Directive::Minimize, terms) => numeric.extend(&terms[..2]),
            Expr::Comparison(_, links)
                if links.iter().any(|it| !matches!(it.0, Relation::Equal | Relation::NotEqual)) =>
            {
                numeric.extend(view.terms());
            }
            _ => {}
        }
    }
    for term in terms.into_iter().flat_map(|term| cx.subterms(term)) {
        if let Term::Operation(_, operands) = cx.get(term) {
            numeric.extend(operands);
        }
    }
    let is_open = |term: &TermId| {
        cx.get(*term).as_constant().is_some() && defined.iter().all(|it| !it.contains_key(term))
    };
    numeric.into_iter().filter(is_open).collect()
}
