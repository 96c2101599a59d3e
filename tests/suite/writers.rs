use std::io;

use denest::emit::{self, EmitError, Labels, Options};
use denest::verify::strategy::Shape;
use denest::{Disjunctive, Form, passes};

use crate::support::{
    ASPIF, CLINGO, DLV, by_definition, clingo_answers, compacted, denest, for_programs, parsed,
    solved, written,
};

const AWKWARD: &str = r#"p("say \"hi\", 100% :- a. \\ \n é 日本")"#;

fn translated(writer: crate::support::Writer, text: &str, options: Options) -> String {
    let (cx, output) = compacted(text);
    written(writer, &cx, &output, options)
}

#[test]
fn the_empty_rule_survives_every_writer() {
    let [clingo, dlv, aspif] =
        [CLINGO, DLV, ASPIF].map(|writer| translated(writer, "#false.", Options::new()));
    assert_eq!(clingo, ":- #true.\n#show.\n");
    assert_eq!(dlv, ":- not aux_ccebad3393972e4a79bf233aa9bae29f.\n");
    assert_eq!(aspif, "asp 1 0 0\n1 0 0 0 0\n0\n");
}

#[test]
fn text_output_reads_back_with_the_same_answer_sets() {
    for_programs(Shape::new(Form::Theory), 100, |cx, program| {
        let output = passes::paper().run(cx, program).unwrap();
        let options = Options::new().explain(true);
        for (writer, options) in
            [(CLINGO, options), (CLINGO, options.labels(Labels::Short)), (DLV, options)]
        {
            let (mut other, read) = parsed(&written(writer, cx, &output, options));
            let again = passes::compact().run(&mut other, &read).unwrap();
            assert_eq!(solved(&other, &again), by_definition(cx, program));
        }
    });
}

#[test]
fn short_names_avoid_the_atoms_of_the_input() {
    let options = Options::new().labels(Labels::Short).show(false);
    assert_eq!(
        translated(CLINGO, "aux_1 :- not (-aux_2 & aux_4).", options),
        "aux_1 :- not aux_3.\naux_3 :- -aux_2, aux_4.\n"
    );
}

#[test]
fn show_statements_reach_clingo_and_aspif() {
    let text = "p(1). -q. r. #show p/1. #show -q/0.";
    assert!(
        translated(CLINGO, text, Options::new()).ends_with("r.\n#show.\n#show p/1.\n#show -q/0.\n")
    );
    assert!(
        translated(ASPIF, text, Options::new())
            .ends_with("1 0 1 3 0 0\n4 4 p(1) 1 1\n4 2 -q 1 2\n0\n")
    );
}

#[test]
fn aspif_spells_out_strong_negation() {
    assert!(
        translated(ASPIF, "-a | a | -b.", Options::new())
            .contains("1 0 3 1 2 3 0 0\n1 0 0 0 2 2 1\n4 ")
    );
}

#[test]
fn a_string_stays_the_same_string_in_every_format() {
    let fact = format!("{AWKWARD}.");
    assert!(translated(CLINGO, &fact, Options::new()).starts_with(&fact));
    assert!(
        translated(ASPIF, &fact, Options::new())
            .contains(&format!("\n4 {} {AWKWARD} 1 1\n", AWKWARD.len()))
    );
    let json: serde_json::Value =
        serde_json::from_str(&denest(&["solve", "--json"], &fact).stdout).unwrap();
    assert_eq!(json["answer_sets"][0][0], AWKWARD);

    let ((cx, program), mut dot) = (parsed(r#"p("\"&lt;\\N")."#), Vec::new());
    emit::dot(&cx, &program, &program, Options::new(), &mut dot).unwrap();
    assert!(String::from_utf8(dot).unwrap().contains(r#"label="p(\"\\\"&amp;lt;\\\\N\")""#));
}

#[test]
fn dlv_refuses_by_name_what_it_cannot_hold() {
    for text in ["p(f(1)).\n", "v.\n", "p(v).\n", "p(\"a\\\\b\").\n", "p(999999999).\n"] {
        assert_eq!(translated(DLV, text, Options::new()), text);
    }
    assert_eq!(translated(DLV, "p(1, a, \"é % x.\").", Options::new()), "p(1,a,\"é % x.\").\n");
    for (text, word) in [
        (AWKWARD, "escapes"),
        ("p(-f(a))", "function terms"),
        ("p(f(1000000000))", "999999999"),
        ("p((1,2))", "tuples"),
        ("p(-1)", "negative"),
        ("p(#inf)", "#inf"),
        ("a'", "primes"),
        ("p(_a)", "leading"),
        ("non", "`non`"),
        ("p(non)", "`non`"),
        ("p(1) | -p(1,2)", "arity"),
    ] {
        let ((cx, program), mut out) = (parsed(&format!("a. {text}.")), Vec::new());
        let error = emit::dlv(Disjunctive::new(&cx, &program).unwrap(), Options::new(), &mut out)
            .unwrap_err();
        assert!(out.is_empty() && error.to_string().contains(word), "{error}");
    }
}

#[test]
fn explanations_name_each_large_subformula_once() {
    let large = "b & c & d & e & f & g & h & i & j & k & l & m & n & o & p & q";
    let text = format!("a :- not (x & not ({large})), not (y & not ({large})).");
    let output = translated(CLINGO, &text, Options::new().labels(Labels::Short).explain(true));
    let comments: Vec<_> = output.lines().filter_map(|line| line.strip_prefix("% ")).collect();
    assert!(
        comments.contains(&"aux_1 = x & @1") && comments.contains(&"aux_2 = y & @1"),
        "{output}"
    );
    assert!(
        comments.contains(&"@1 = not @2") && comments.contains(&&*format!("@2 = {large}")),
        "{output}"
    );
}

#[test]
fn a_failing_destination_gives_its_own_error() {
    let (cx, program) = parsed(&(0..20_000).map(|i| format!("p({i}). ")).collect::<String>());
    let (flat, options) = (Disjunctive::new(&cx, &program).unwrap(), Options::new());
    for result in [
        emit::gringo(flat.context(), flat.program(), options, &mut [0; 10][..]),
        emit::aspif(flat, options, &mut [0; 10][..]),
        emit::nested(&cx, &program, options, &mut [0; 10][..]),
        emit::dot(&cx, &program, &program, options, &mut [0; 10][..]),
    ] {
        assert!(
            matches!(result, Err(EmitError::Io(error)) if error.kind() == io::ErrorKind::WriteZero)
        );
    }
}

#[test]
#[ignore = "needs clingo 5.8"]
fn clingo_finds_the_answer_sets_of_the_definition() {
    for_programs(Shape::new(Form::Theory), 60, |cx, program| {
        for pipeline in [passes::paper(), passes::compact()] {
            let output = pipeline.run(cx, program).unwrap();
            for writer in [CLINGO, ASPIF] {
                let text = written(writer, cx, &output, Options::new().explain(true));
                assert_eq!(clingo_answers(&text), by_definition(cx, program));
            }
        }
    });
}

#[test]
#[ignore = "needs clingo 5.8"]
fn clingo_gets_the_same_string() {
    for writer in [CLINGO, ASPIF] {
        let text = translated(
            writer,
            &format!("{AWKWARD} :- not ({AWKWARD} & a)."),
            Options::new().explain(true),
        );
        assert_eq!(clingo_answers(&text), [format!("{{{AWKWARD}}}")]);
    }
}
