//! The public tools for programs with variables.

use denest::analysis::{Dependencies, substitute, unpool};
use denest::passes::Admit;
use denest::syntax::{Source, read};
use denest::{
    AggregateFunction, Context, Declaration, Directive, Expr, FnPass, IrError, Pipeline, Term, emit,
};

use crate::support::read_into;

#[test]
fn atoms_are_renamed_wherever_they_stand() {
    const TEXT: &str = "p(1;2). -p(n). { p(X) : p(X+1) } :- 1 < #sum{ p(1) : not p(_) }, (p(Y) : p(Y)), &p{ x : p(3) }.
        #external p(4). #heuristic p(X) : p(X). [1,true] #project p(5). #project p/1. #defined -p/1. #show p/1. #show p(6) : p(6).";
    let mut cx = Context::new();
    let program = read_into(&mut cx, TEXT);
    let renamed = program.map_atoms(&mut cx, |cx, atom| cx.with_name(atom, "q")).unwrap();
    let expected = TEXT
        .replace("p(", "q(")
        .replace("p/", "q/")
        .replace("{ q(1)", "{ p(1)")
        .replace("#show q(6)", "#show p(6)");
    let expected = read_into(&mut cx, &expected);
    assert_eq!(renamed.sorted_lines(&cx), expected.sorted_lines(&cx));
    assert!(renamed.signatures(&cx).iter().map(ToString::to_string).eq(["q/1", "-q/1"]));

    let ground = denest::parse(&mut cx, "p. #show p/0.").unwrap();
    let renamed = ground.map_atoms(&mut cx, |cx, atom| cx.with_name(atom, "q")).unwrap();
    assert_eq!(renamed.sorted_lines(&cx), ["#show q/0.", "q."]);
}

#[test]
fn terms_are_mapped_in_ground_atoms_and_declarations_too_and_errors_stop_the_walk() {
    let mut cx = Context::new();
    let program = read_into(
        &mut cx,
        "#const m = n+1. n :- p(n), q(X,f(n;2)), #count{ n : r } > n. :~ n. [n]",
    );
    let (n, seven) = (cx.term(Term::constant("n")).unwrap(), cx.term(Term::Number(7)).unwrap());
    let mapped = program
        .map_terms(&mut cx, |_, term| Ok::<_, IrError>(if term == n { seven } else { term }))
        .unwrap();
    assert_eq!(
        cx.display(&mapped).to_string(),
        "#const m = 7+1.\nn :- p(7), q(X,f(7;2)), #count{ 7 : r } > 7.\n:~ n. [7@0]\n"
    );
    assert!(program.map_terms(&mut cx, |_, _| Err(IrError::NeedsGrounding)).is_err());
}

#[test]
fn what_is_shown_follows_the_statements_and_places_stay() {
    let mut cx = Context::new();
    let input = read(&mut cx, [Source::new("in.lp", "#show p/1.\np(X) :- q(X).")], None).unwrap();
    let show_q = FnPass::new("show-q", |cx, program| {
        program.try_map_exprs(cx, |cx, head| match cx.declaration(head) {
            Some(Declaration::Show(atom)) => {
                Ok(cx.with_name(atom, "q").and_then(|it| cx.declare(Declaration::Show(it)))?)
            }
            _ => Ok(head),
        })
    });
    let output = Pipeline::new("")
        .then(show_q.handling_variables())
        .unwrap()
        .run(&mut cx, &input.program)
        .unwrap();
    assert_eq!(cx.display(&output).to_string(), "#show q/1.\np(X) :- q(X).\n");
    assert_eq!(emit::SourceMap::new(&cx, &output, &input.sources).origin(2).unwrap().line, 2);
}

#[test]
fn declarations_are_data_in_every_context_and_still_text() {
    let (mut cx, mut other) = (Context::new(), Context::new());
    let program = read_into(
        &mut cx,
        "#const n = 2*m. [override] #const k = f(n). #const m = 1. #defined -p/2. #project q/0.",
    );
    let copy = other.import(&cx, &program).unwrap();
    let kinds: Vec<_> = copy.declarations(&other).collect();
    assert!(matches!(
        kinds[..],
        [
            Declaration::Const { overrides: Some(true), .. },
            _,
            _,
            Declaration::Defined(_),
            Declaration::Project(_)
        ]
    ));
    assert!(
        copy.computed_constants(&other)
            .iter()
            .map(|&it| other.display(it).to_string())
            .eq(["n", "k"])
    );
    assert!(matches!(
        cx.get(cx.get(program.rules()[0]).head()[0]),
        Expr::Directive(Directive::Declaration, [_])
    ));
}

#[test]
fn substitution_captures_nothing() {
    for (text, expected) in [
        ("h(X) :- n(X), exists Y (e(X,Y)).", "h(Y) :- n(Y), exists Y1 (e(Y,Y1))."),
        ("h(X) :- n(X), exists X (a(X)).", "h(Y) :- n(Y), exists X1 (a(X1))."),
        ("h(X) :- n(X), n(Y), (a(Z) : e(X,Z)).", "h(Y) :- n(Y), n(Y), (a(Z) : e(Y,Z))."),
        ("h :- #count{ X : a(X) } > 1.", "h :- #count{ X : a(X) } > 1."),
    ] {
        let mut cx = Context::new();
        let rule = read_into(&mut cx, text).rules()[0];
        let [x, y] = ["X", "Y"].map(|name| cx.term(Term::Variable(name)).unwrap());
        let rule = substitute(&mut cx, rule, &[(x, y)]).unwrap();
        assert_eq!(cx.display(rule).to_string(), expected);
    }
}

#[test]
fn pools_become_rules_elements_and_connectives() {
    for (text, expected) in [
        (
            "p(1;2,3) :- not q(f(a;b)).",
            "p(1) :- not q(f(a)). p(1) :- not q(f(b)). p(2,3) :- not q(f(a)). p(2,3) :- not q(f(b)).",
        ),
        (
            ":- #count{ (1;2) : a(X;1..2) } > 0.",
            ":- #count{ 1 : a(X); 2 : a(X); 1 : a(1..2); 2 : a(1..2) } > 0.",
        ),
        ("(a(1;2) -> b(1;2)) | c.", "((a(1) | a(2)) -> (b(1) & b(2))) | c."),
    ] {
        let mut cx = Context::new();
        let rule = read_into(&mut cx, text).rules()[0];
        let expected = read_into(&mut cx, expected);
        assert_eq!(unpool(&mut cx, rule).unwrap(), expected.rules(), "{text}");
    }
}

#[test]
fn safety_is_known_of_plain_and_nested_rules() {
    for (text, expected) in [
        ("h(X) :- not p(X).", Some("X")),
        ("h(X) :- p(X+1), 0 < Y < 3, not q(Y,_).", None),
        ("{ a(X) : b(Y) }.", Some("X")),
        ("h(X) :- (a(X) or b(Y)), X = Y.", None),
        ("(n(X) -> a(X)) and { b(X) : n(X) }.", Some("X")),
    ] {
        let mut cx = Context::new();
        let rule = read_into(&mut cx, text).rules()[0];
        let variable = Admit::unsafe_variable(&mut cx, rule, None).unwrap();
        assert_eq!(variable.map(|it| cx.display(it).to_string()).as_deref(), expected, "{text}");
    }
}

#[test]
fn only_positive_dependencies_make_a_cycle() {
    let mut cx = Context::new();
    let program =
        read_into(&mut cx, "a(X) :- n(X), (b(X) -> c). b(X) :- a(X). c :- not d. d :- not c.");
    let graph = Dependencies::of(&cx, &program);
    let cyclic = program.predicates(&cx).into_iter().filter(|&it| graph.cycle(it).is_some());
    assert!(cyclic.map(|it| cx.signature(it).unwrap().to_string()).eq(["a/1", "b/1"]));
    assert_eq!(graph.components().iter().map(Vec::len).max(), Some(2));
}

#[test]
fn ground_rules_and_choices_have_places() {
    let mut cx = Context::new();
    let input =
        read(&mut cx, [Source::new("in.lp", "a.\n{b}.\nc :- a, not (b | d).")], None).unwrap();
    let place = |cx: &mut Context, at: usize, formula| {
        let lint = input.sources.lint(cx, input.program.rules()[at], formula, "look").unwrap();
        lint.line_and_column(input.sources.of(&lint).text())
    };
    let negation = cx.get(input.program.rules()[2]).body()[1];
    assert_eq!([place(&mut cx, 1, None), place(&mut cx, 2, Some(negation))], [(2, 1), (3, 9)]);
}

#[test]
fn only_elements_stand_between_braces() {
    let mut cx = Context::new();
    let elements = [cx.proposition("p").unwrap().into()];
    let count = Expr::Aggregate {
        left: None,
        function: AggregateFunction::Count,
        elements: &elements,
        right: None,
    };
    assert!(matches!(cx.expr(count), Err(IrError::Malformed(_))));
}
