//! Saved translations hold label names. **No value here may ever change.**
//!
//! The names were computed from the format in `docs/translations.md` with the C library of xxHash.

use denest::{Context, Pass, Term, passes};

use crate::support::{parsed, read_into, solved, union};

#[test]
fn label_names_are_pinned() {
    let wide: Vec<_> = (0..100).map(|i| format!("p({i})")).collect();
    for (formula, hash) in [
        ("p", "f649479dadd16d4f2d040e5c62091323"),
        (r#"-edge(1,"é\n",(a,))"#, "34d9dbe8b976b2425629439ad726236b"),
        ("#true", "1d33c0bd3511c80d20948828081ddcb4"),
        ("#false", "ccebad3393972e4a79bf233aa9bae29f"),
        ("not p", "204d781c372541d401b1feadd195d2c8"),
        ("not not not not not p", "0791a7efde23536d8aee4585cbae8b41"),
        ("p & q", "e8a5c51c64236c7ffc85e87ccfbca63a"),
        ("q & p", "c4a6628bfe3dfc1680bfc3ad66018f85"),
        ("p | q | not p", "1df28a131dc0e740ed3f80a72306ebe8"),
        ("p -> q", "dcb093942f5c493c226cb63b3d7e32c2"),
        ("p <-> q", "9215184d8534d4e23343f5a44847d495"),
        ("not (p & q)", "a4e2c8ed2dc43bec6902c9f7cefd45b2"),
        ("aux_f649479dadd16d4f2d040e5c62091323", "b0059357d255895ed82c7e3ae1034ddc"),
        (&wide.join(" & "), "1a36884c4ad93d073202a85f888eb3a0"),
    ] {
        let (mut cx, program) = parsed(&format!("({formula})."));
        let label = cx.label(cx.get(program.rules()[0]).head()[0]);
        assert_eq!(cx.display(label).to_string(), format!("aux_{hash}"), "{formula}");
    }
    let (mut cx, program) = parsed("p.");
    let bar = cx.complement(program.atoms(&cx)[0]);
    assert_eq!(cx.display(bar).to_string(), "aux_f3c6d1c1003637a21cc18317e96d37dd");
}

#[test]
fn translations_saved_by_version_0_1_open_and_join_new_ones() {
    let source = include_str!("../stored/0.1/source.lp");
    let saved = [include_str!("../stored/0.1/paper.lp"), include_str!("../stored/0.1/compact.lp")];
    for (saved, pipeline) in
        saved.iter().flat_map(|saved| [(saved, passes::paper()), (saved, passes::compact())])
    {
        let (mut cx, saved) = parsed(saved);
        let expected = ["{p, q}", "{p, s(\"x\")}", "{q, s(\"x\")}", "{s(\"x\")}"];
        assert_eq!(solved(&cx, &saved), expected);
        let source = denest::parse(&mut cx, source).unwrap();
        let fresh = pipeline.run(&mut cx, &source).unwrap();
        assert_eq!(solved(&cx, &union(&saved, &fresh)), expected);
    }
}

#[test]
fn names_of_labels_with_arguments_are_pinned() {
    for (formula, argument, part, hash) in [
        ("a(X) | b(X)", "X", None, "1d415d8b7dbaecd1a897993a4449c265"),
        ("a(Y) | b(Y)", "Y", None, "1d415d8b7dbaecd1a897993a4449c265"),
        ("e(X,Y) and not a(Y)", "X", None, "1466a87cc39ca5c2d3393bda8f76c9d7"),
        ("e(X,Y) and not a(Y)", "Y", None, "54f97f2b8d372023f12146fa1d5afe40"),
        ("a(X) | not X < 3", "X", None, "97c291f64fd504bc73d6b1c859c439e1"),
        ("a(X) and not exists Y (e(X,Y))", "X", None, "221c949575d3d2c0ccb2b6b4201278b7"),
        (
            "a(X) and (b(Y) | c(X) | not a(Y)) and not not (d(X) | not not e(X,Y) | not d(Y) | b(X))",
            "Y",
            None,
            "7eb2759502db92ea488bfba0035a65e6",
        ),
        ("p and X < 3", "X", Some("step"), "a1e2e99d9c6e2871a322b42e6cc4b61e"),
    ] {
        let mut cx = Context::new();
        let rule = read_into(&mut cx, &format!("({formula}).")).rules()[0];
        let [argument, t] =
            [Term::Variable(argument), Term::constant("t")].map(|term| cx.term(term).unwrap());
        let part = part.map(|name| cx.term(Term::Function(name, &[t])).unwrap());
        let label = cx.label_over(cx.get(rule).head()[0], &[argument], part).unwrap();
        assert_eq!(cx.display(label).to_string()[..37], format!("aux_{hash}("), "{formula}");
    }
}

/// Format version 3. The rules of a chain are recursive, and its name is that of the formula that they define.
#[test]
fn the_name_of_a_chain_is_pinned() {
    let mut cx = Context::new();
    let source =
        read_into(&mut cx, "n(1..3). { p(X) } :- n(X). late(X) :- n(X), (p(Y) and Y < X).");
    let chained = passes::registry().get("chain").unwrap().run(&mut cx, &source).unwrap();
    let rule = read_into(&mut cx, "(p(Y) and n(V) and Y < V).").rules()[0];
    let value = cx.term(Term::Variable("V")).unwrap();
    let label = cx.label_over(cx.get(rule).head()[0], &[value], None).unwrap();

    let name = "aux_f1092c99a6fa60aa993f497b9cb89d43";
    assert_eq!(cx.display(label).to_string(), format!("{name}(V)"));
    assert!(cx.display(&chained).to_string().contains(&format!("\n{name}(V) :- {name}(T), ")));
}

#[test]
fn translations_saved_since_version_0_2_open_and_join_new_ones() {
    let saved = [
        include_str!("../stored/0.2/compact.lp"),
        include_str!("../stored/0.2/distributive.lp"),
        include_str!("../stored/0.3/compact.lp"),
        include_str!("../stored/0.3/whole.lp"),
        include_str!("../stored/0.3/distributive.lp"),
        include_str!("../stored/0.4/compact.lp"),
        include_str!("../stored/0.4/whole.lp"),
        include_str!("../stored/0.4/distributive.lp"),
        include_str!("../stored/0.4/readable.lp"),
    ];
    assert_eq!(include_str!("../stored/0.2/source.lp"), include_str!("../stored/0.3/source.lp"));
    assert_eq!(include_str!("../stored/0.2/source.lp"), include_str!("../stored/0.4/source.lp"));
    for saved in saved {
        let mut cx = Context::new();
        let (saved, source) = (
            read_into(&mut cx, saved),
            read_into(&mut cx, include_str!("../stored/0.2/source.lp")),
        );
        let fresh = passes::compact().run(&mut cx, &source).unwrap();

        let expected = [
            "{a(1), a(2), all, c(1), c(2)}",
            "{a(1), top(1)}",
            "{a(2), c(1), c(2), top(2)}",
            "{all, c(1), top(1), top(2)}",
        ];
        for program in [union(&saved, &fresh), saved] {
            let instances = denest::semantics::ground(&mut cx, &program).unwrap();
            let flat = passes::compact().run(&mut cx, &instances).unwrap();
            assert_eq!(solved(&cx, &flat), expected);
        }
    }
}
