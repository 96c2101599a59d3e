use denest::verify::strategy::Shape;
use denest::{
    Context, Disjunctive, Expr, ExprId, Features, Form, IdMap, IrError, Limit, Limits, Memo,
    Operator, PassError, Pipeline, Program, Recursion, Signature, Term, passes,
};

use crate::support::{for_programs, parsed, read_into};

#[test]
fn ids_are_small_and_contexts_cross_threads() {
    fn assert_shareable<T: Send + Sync>() {}
    assert_shareable::<(Context, Program, Pipeline, denest::Registry, PassError)>();
    assert_eq!(size_of::<(denest::AtomId, Option<ExprId>, denest::RuleId)>(), 12);
}

#[test]
fn equal_structure_has_equal_ids_even_under_one_crowded_atom() {
    let mut cx = Context::new();
    let others: Vec<ExprId> = (0..2000).map(|i| cx.atom("p", [i]).unwrap().into()).collect();
    let hub: ExprId = cx.proposition("hub").unwrap().into();
    let build = |cx: &mut Context| {
        let both = |&other| {
            (
                cx.and([other, hub]),
                cx.or([other, hub]),
                cx.rule(&[other], &[hub]),
                cx.rule(&[other, hub], &[]),
            )
        };
        others.iter().map(both).collect::<Vec<_>>()
    };
    let first = build(&mut cx);
    assert_eq!(build(&mut cx), first);
    for (&other, &(and, or, rule, fact)) in others.iter().zip(&first) {
        assert_eq!((cx.get(and), cx.get(or)), (Expr::And(&[other, hub]), Expr::Or(&[other, hub])));
        assert_eq!((cx.get(rule).body(), cx.get(fact).head()), (&[hub][..], &[other, hub][..]));
    }
}

#[test]
fn names_that_differ_in_any_one_byte_are_different_atoms() {
    let mut cx = Context::new();
    for len in 1..30 {
        for changed in 0..=len {
            let name: String = (0..len).map(|at| if at == changed { 'b' } else { 'a' }).collect();
            assert_eq!(cx.find_atom(&name), None);
            let atom = cx.proposition(&name).unwrap();
            assert_eq!((cx.find_atom(&name), cx.display(atom).to_string()), (Some(atom), name));
        }
    }
}

#[test]
fn negations_stay_as_written_and_peel_to_at_most_two() {
    let mut cx = Context::new();
    let p: ExprId = cx.proposition("p").unwrap().into();
    for core in [p, cx.top(), cx.and([p, p])] {
        let mut expr = core;
        for count in 1..12_u8 {
            let inner = std::mem::replace(&mut expr, cx.top());
            expr = cx.not(inner);
            assert_eq!(cx.get(expr), Expr::Not(inner));
            assert_eq!(cx.peel(expr), (2 - count % 2, core));
            assert_eq!(cx.peel(cx.negate_times(count, core)), cx.peel(expr));
            assert_eq!(cx.tree_size(expr), cx.tree_size(core) + u32::from(count));
        }
    }
}

#[test]
fn each_rule_has_its_narrowest_form() {
    for (text, form) in [
        ("a | b :- c, not d. :- .", Form::Disjunctive),
        ("a | not b.", Form::GeneralisedDisjunctive),
        ("a :- not not b.", Form::HtLiteral),
        ("a :- not not #true.", Form::HtLiteral),
        ("a & not not b.", Form::HtNnf),
        ("a :- not not not b.", Form::Nested),
        ("a :- not not not #true.", Form::Nested),
        ("a :- not (b & c).", Form::Nested),
        ("a :- not (b & (c -> d)).", Form::Theory),
    ] {
        let (cx, program) = parsed(text);
        assert_eq!(program.form(), form, "{text}");
        assert_eq!(Disjunctive::new(&cx, &program).is_ok(), form == Form::Disjunctive);
    }
}

#[test]
fn atoms_keep_their_structure() {
    let (mut cx, program) = parsed(r#"-p(-3, "a\"b", -f(x), (1,), #sup)."#);
    let atom = program.atoms(&cx)[0];
    let symbol = cx.get(atom).as_symbol().unwrap();
    assert_eq!((symbol.signature(), symbol.is_negated()), (Signature::negated("p", 5), true));
    let arguments: Vec<_> = symbol.arguments().iter().map(|&term| cx.get(term)).collect();
    assert!(matches!(
        arguments[..],
        [
            Term::Number(-3),
            Term::String("a\"b"),
            Term::NegatedFunction("f", [_]),
            Term::Tuple([_]),
            Term::Supremum
        ]
    ));
    let positive = cx.strong_negation(atom).unwrap();
    assert_eq!(cx.display(positive).to_string(), r#"p(-3,"a\"b",-f(x),(1,),#sup)"#);
    assert_eq!(cx.strong_negation(positive), Ok(atom));
}

#[test]
fn the_builder_refuses_what_no_solver_could_read_back() {
    let mut cx = Context::new();
    for name in ["", "P", "_", "not", "a. b", "1a", "é", "-a"] {
        assert_eq!(cx.proposition(name), Err(IrError::InvalidName(name.to_owned())));
    }
    assert_eq!(cx.atom("p", [Term::String("a\0")]), Err(IrError::InvalidCharacter('\0')));
    let label = cx.label(cx.top());
    assert!(matches!(cx.strong_negation(label), Err(IrError::ReservedName(_))));
}

#[test]
fn a_term_with_an_exponential_spelling_is_refused() {
    let mut cx = Context::new();
    let leaf = cx.term(Term::Number(0)).unwrap();
    let doubled = (0..100).try_fold(leaf, |term, _| cx.term(Term::Function("f", &[term, term])));
    assert!(matches!(doubled, Err(IrError::LimitExceeded { limit: Limit::InputSize, .. })));
}

#[test]
fn a_label_read_from_text_is_the_label_of_its_formula() {
    let (mut cx, program) = parsed("aux_f649479dadd16d4f2d040e5c62091323 :- p.");
    let [read, p] = program.atoms(&cx)[..] else { panic!() };
    assert_eq!(cx.get(read).as_label().unwrap().formula(), None);
    assert!(!program.shows(&cx, read));
    assert_eq!(cx.label(p), read);
    assert_eq!(cx.get(read).as_label().unwrap().formula(), Some(p.into()));

    let bar = cx.complement(p);
    let name = cx.display(bar).to_string();
    assert_eq!(cx.proposition(&name), Ok(bar));
    assert!(cx.get(bar).as_label().unwrap().is_complement());
    for ordinary in
        [name.to_uppercase().replace("AUX", "aux"), name.clone() + "0", name[..35].to_owned()]
    {
        let atom = cx.proposition(&ordinary).unwrap();
        assert!(program.shows(&cx, atom));
    }
}

#[test]
fn a_program_of_another_context_is_refused() {
    let ((mut cx, own), (_, foreign)) = (parsed("a."), parsed("b."));
    let mut mixed = own.clone();
    mixed.insert(foreign.rules()[0]);
    for program in [&foreign, &mixed] {
        assert_eq!(Disjunctive::new(&cx, program).err(), Some(IrError::ForeignProgram));
        for pass in passes::registry().passes() {
            assert!(matches!(
                pass.run(&mut cx, program),
                Err(PassError::Ir(IrError::ForeignProgram))
            ));
        }
    }
    assert_eq!(own.clone().merge(&foreign), Err(IrError::ForeignProgram));
}

#[test]
fn an_id_of_another_context_is_detected() {
    let foreign: ExprId = Context::new().proposition("b").unwrap().into();
    let uses: [fn(&mut Context, ExprId); 4] = [
        |cx, expr| _ = cx.get(expr),
        |cx, expr| _ = cx.and([expr, expr]),
        |cx, expr| _ = cx.rule(&[], &[expr]),
        |cx, expr| _ = cx.label(expr),
    ];
    for using in uses {
        let panic = std::panic::catch_unwind(|| using(&mut parsed("a.").0, foreign)).unwrap_err();
        assert!(panic.downcast_ref::<&str>().unwrap().contains("another denest::Context"));
    }
}

#[test]
fn importing_keeps_the_text() {
    let check = |source: &mut Context, program: &Program| {
        let mut cx = Context::new();
        let copy = cx.import(source, program).unwrap();
        assert_eq!(cx.display(&copy).to_string(), source.display(program).to_string());
    };
    for_programs(Shape::new(Form::Theory), 100, check);
    let (mut cx, program) = parsed(r#"-p(f(g(1),g(1)),("x",),-c). #show -p/3."#);
    check(&mut cx, &program);
}

#[test]
fn an_id_map_fills_in_any_order() {
    let mut cx = Context::new();
    let atoms: Vec<_> = (0..5000).map(|i| cx.atom("p", [i]).unwrap()).collect();
    let mut map = IdMap::new();
    for position in (0..2500).rev().chain(2500..5000).step_by(3) {
        assert_eq!(map.insert(atoms[position], position), None);
    }
    let found: Vec<_> =
        (0..5000).filter(|&position| map.get(atoms[position]) == Some(&position)).collect();
    assert_eq!(found.len(), 1667);
    assert_eq!(atoms.iter().filter(|&&atom| map.contains(atom)).count(), 1667);
}

#[test]
fn a_cyclic_recursion_ends_at_the_limit() {
    struct Cycle;
    impl Recursion for Cycle {
        type Value = ();
        fn needs(&mut self, _: &Context, expr: ExprId, needed: &mut Vec<ExprId>) {
            needed.push(expr);
        }
        fn combine(&mut self, _: &mut Context, _: ExprId, _: &[()]) -> Result<(), IrError> {
            Ok(())
        }
    }
    let mut cx = Context::with_limits(Limits::new().with(Limit::Ids, 100));
    let top = cx.top();
    let result = Memo::new().evaluate(&mut cx, top, &mut Cycle);
    assert!(matches!(result, Err(IrError::LimitExceeded { limit: Limit::Ids, value: 100, .. })));
}

#[test]
fn features_are_those_that_a_search_finds() {
    fn occurs(cx: &Context, expr: ExprId, test: &dyn Fn(ExprId) -> bool) -> bool {
        test(expr) || cx.get(expr).operands().any(|operand| occurs(cx, operand, test))
    }
    let mut cx = Context::new();
    let program = read_into(
        &mut cx,
        "h :- not not not a, not not not not p(X), not (a | b), (a | not b), (a & not (b & c)).
         h :- (p(_) | X < 2), not p(f(X+1)), not not (q(1..X) | p(X;2)), (a & p(@f())), -p(X,X).
         h :- (a -> b), (a | (b <-> c)), not (p(X) -> not (a & b)), (p(X) | (a <-> not not not b)).
         h :- (a | exists X (p(X))), not forall X (p(X) -> a), #count { X : p(X) } = 1..2, (a : b).",
    );
    for expr in program.iter().flat_map(|rule| cx.get(rule).body()).copied() {
        let node = |test: fn(Expr<'_>) -> bool| occurs(&cx, expr, &|each| test(cx.get(each)));
        let term = |test: fn(Term<'_>) -> bool| {
            let within = |term| cx.subterms(term).any(|each| test(cx.get(each)));
            occurs(&cx, expr, &|each| cx.get(each).terms().any(within))
        };
        let is_outer =
            |each| matches!(cx.get(each), Expr::Not(_)) && cx.form(each) > Form::HtLiteral;
        for (feature, expected) in [
            (Features::ANONYMOUS, term(|term| term == Term::Anonymous)),
            (
                Features::EVALUATION,
                term(|term| matches!(term, Term::Operation(..) | Term::Pool(_) | Term::Call(..))),
            ),
            (
                Features::SEVERAL_VALUES,
                term(|term| matches!(term, Term::Operation(Operator::Interval, _) | Term::Pool(_))),
            ),
            (Features::OUTER_NEGATION, occurs(&cx, expr, &is_outer)),
            (Features::IMPLIES, node(|view| matches!(view, Expr::Implies(..)))),
            (Features::IFF, node(|view| matches!(view, Expr::Iff(..)))),
            (
                Features::SCOPE,
                node(|view| {
                    use Expr::{Aggregate, Conditional, Exists, Forall};
                    matches!(view, Exists(..) | Forall(..) | Aggregate { .. } | Conditional(..))
                }),
            ),
        ] {
            let found = cx.features(expr).has_any(feature);
            assert_eq!(found, expected, "{feature:?} in {}", cx.display(expr));
        }
        assert_eq!(cx.is_literal(expr), cx.form(expr) <= Form::HtLiteral);
    }
}

#[test]
fn only_a_literal_over_distinct_variables_is_simple() {
    let mut cx = Context::new();
    let text =
        ":- p(X,Y), not not q(Y), p(X,X), p(X,1), p(_), -p(X), p(f(X)), a, not not not q(Y).";
    let rule = read_into(&mut cx, text).rules()[0];
    let count = |&literal: &ExprId| cx.simple_variables(literal).map_or(0, <[_]>::len);
    let counts: Vec<_> = cx.get(rule).body().iter().map(count).collect();
    assert_eq!(counts, [2, 1, 0, 0, 0, 0, 0, 0, 0]);
}
