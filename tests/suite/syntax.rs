use denest::syntax::{DiagnosticKind, Dialect, parse_with};
use denest::verify::strategy::Shape;
use denest::{Context, Form, Limit, Limits};
use proptest::prelude::*;

use crate::round_trip::{self, DIALECTS};
use crate::support::{clingo_answers, for_all, for_programs};

fn reprinted(text: &str, dialect: Dialect) -> Option<String> {
    let mut cx = Context::new();
    let program = parse_with(&mut cx, text, dialect).ok()?.program;
    Some(cx.display(&program).to_string().trim_end().replace('\n', " "))
}

#[test]
fn all_dialects_read_these_alike() {
    for (text, expected) in [
        ("a :- not b & c | d -> e -> f <-> g.", "a :- (((not b & c) | d) -> (e -> f)) <-> g."),
        ("a <-> b <-> c.", "a <-> (b <-> c)."),
        ("a & b | c & d.", "(a & b) | (c & d)."),
        ("a ∧ ⊤ ∨ ⊥ → b ↔ c ← d.", "(((a & #true) | #false) -> b) <-> c :- d."),
        ("a; b <- c & d, e.", "a | b :- c, d, e."),
        ("(a, b; c) :- (d, e).", "((a & b) | c) :- (d & e)."),
        ("v v v(v) v (v).", "v | v(v) | v."),
        ("a :- . :- . nota :- not(knot).", "a. :- . nota :- not knot."),
        ("a. a. ((a)).", "a."),
        ("{a; -b} :- c. {}.", "a | not a :- c. -b | not -b :- c."),
        ("#show q/0. #show - p / 1. #show.", "#show -p/1. #show q/0."),
        ("#show.", "#show."),
        ("%* a. %* b. *% c. *% d. % e.\rf.", "d. f."),
        ("% p(1)\np(1) :- %* q(2) *% r(\"p(1)\"), p(1).", "p(1) :- r(\"p(1)\"), p(1)."),
        ("true(). true(1).", "true(). true(1)."),
    ] {
        for dialect in DIALECTS {
            assert_eq!(reprinted(text, dialect).as_deref(), Some(expected), "{dialect:?}");
        }
    }
}

#[test]
fn the_dialects_differ_only_where_strict_refuses() {
    for (text, nlp, clingo) in [
        ("a, b.", "a & b.", "a | b."),
        ("a :- b; c.", "a :- b | c.", "a :- b, c."),
        ("a :- b, c | d.", "a :- (b & c) | d.", "a :- b, (c | d)."),
        ("a :- b v c, d.", "a :- b | (c & d).", "a :- (b | c), d."),
        ("a :- b, c -> d.", "a :- (b & c) -> d.", "a :- b, (c -> d)."),
    ] {
        assert_eq!(
            DIALECTS.map(|dialect| reprinted(text, dialect)),
            [None, Some(nlp.into()), Some(clingo.into())]
        );
        let message = denest::parse(&mut Context::new(), text).unwrap_err().to_string();
        assert!(
            [nlp, clingo, "the dialect `nlp`"].iter().all(|part| message.contains(part)),
            "{message}"
        );
    }
    assert_eq!(reprinted("a :- true, false.", Dialect::Nlp).unwrap(), "a :- #true, #false.");
    for (dialect, count) in DIALECTS.into_iter().zip([1, 0, 0]) {
        let warnings =
            parse_with(&mut Context::new(), "a :- true. true.", dialect).unwrap().warnings;
        assert_eq!(
            warnings.iter().filter(|warning| warning.to_string().contains("#true")).count(),
            count
        );
    }
    assert_eq!(reprinted("%* 5% *% a.\n*% b.", Dialect::Clingo).unwrap(), "b.");
}

const SPELLINGS: [(&str, &str); 9] = [
    ("p ( 1 , 0x1F, 0o17, 0b11, ((4)) )", "p(1,31,15,3,4)"),
    ("q()", "q"),
    ("- q(f())", "-q(f)"),
    ("p(- 1, --2, -(3), -(-f(a)), -0, -a)", "p(-1,2,-3,f(a),0,-a)"),
    ("p(-2147483648, 2147483647)", "p(-2147483648,2147483647)"),
    ("p((), (,), (1,), (1,2,), ((1,2)))", "p((),(),(1,),(1,2),(1,2))"),
    ("p(#infimum, #sup)", "p(#inf,#sup)"),
    ("_'a'(__b, 'c)", "_'a'(__b,'c)"),
    ("p(\"\\\" \\\\ \\n\t% é\u{a0}.\")", "p(\"\\\" \\\\ \\n\t% é\u{a0}.\")"),
];

#[test]
fn spellings_of_one_atom_are_one_atom() {
    for (spelling, canonical) in SPELLINGS {
        assert_eq!(
            reprinted(&format!("{spelling}. {canonical}."), Dialect::Strict).unwrap(),
            format!("{canonical}.")
        );
    }
}

#[test]
#[ignore = "needs clingo 5.8"]
fn clingo_spells_atoms_the_same() {
    for (spelling, canonical) in SPELLINGS {
        assert_eq!(clingo_answers(&format!("{spelling}.")), [format!("{{{canonical}}}")]);
    }
}

#[test]
fn errors_name_their_cause_and_point_at_it() {
    use DiagnosticKind::{ForeignSpelling, InvalidToken, Unclosed, Unexpected, Unsupported};
    for (text, kind, place, words) in [
        ("p(X).", Unsupported, "X", "variable"),
        ("a :- p(_).", Unsupported, "_", "variable"),
        ("p(1+1).", Unsupported, "+", "arithmetic"),
        ("p(2-1).", Unsupported, "-", "arithmetic"),
        ("p(|1|).", Unsupported, "|", "arithmetic"),
        ("p(-\"s\").", Unsupported, "\"s\"", "arithmetic"),
        ("p(1..3).", Unsupported, "..", "interval"),
        ("p(1.5).", Unsupported, ".", "fraction"),
        ("p(a;b).", Unsupported, ";", "pool"),
        ("p(@f(1)).", Unsupported, "@", "external function"),
        ("a :- 1 < 2.", Unsupported, "1", "comparison"),
        ("a :- b != c.", Unsupported, "!=", "comparison"),
        ("a : b.", Unsupported, ":", "conditional"),
        ("{a : b}.", Unsupported, ":", "conditional"),
        ("a :- #count{1:b} > 0.", Unsupported, "#count", "aggregate"),
        ("a :- 1 < #sum{1:b}.", Unsupported, "1", "aggregate"),
        ("1 #count{1:b}.", Unsupported, "1", "aggregate"),
        (":- 2 {a; b}.", Unsupported, "2", "aggregate"),
        (":- not {a}.", Unsupported, "{", "aggregate"),
        ("1 {a; b} 1.", Unsupported, "1", "bound"),
        ("1 <= {a}.", Unsupported, "1", "bound"),
        ("n {a}.", Unsupported, "{", "bound"),
        ("{a; b} = 1.", Unsupported, "=", "bound"),
        ("{a; b} 2 :- c.", Unsupported, "2", "bound"),
        (":~ a. [1@2]", Unsupported, ":~", "weak constraint"),
        ("#minimize{1:a}.", Unsupported, "#minimize", "optimisation"),
        ("#const n = 3.", Unsupported, "#const", "directive `#const`"),
        ("#script (python)\na.b()\n#end.", Unsupported, "#script", "directive"),
        ("#show a : b.", Unsupported, ":", "#show p/1"),
        ("&diff{a} <= 1.", Unsupported, "&", "theory atom"),
        ("a?", Unsupported, "?", "queries"),
        ("a :- ~b.", ForeignSpelling, "~", "`not a`"),
        ("a :- ¬b.", ForeignSpelling, "¬", "`-a`"),
        ("a :- !b.", ForeignSpelling, "!", "`not a`"),
        ("a :- \\+ b.", ForeignSpelling, "\\+", "`not`"),
        ("a :- NOT b.", ForeignSpelling, "NOT", "lower case"),
        ("a :- b && c.", ForeignSpelling, "&&", "`&`"),
        ("a :- b || c.", ForeignSpelling, "||", "`|`"),
        ("a :- (b OR c).", ForeignSpelling, "OR", "`|`"),
        ("p(“x”).", ForeignSpelling, "“", "curly quote"),
        ("a :– b.", ForeignSpelling, ":–", "hyphen"),
        ("a :- −b.", ForeignSpelling, "−", "hyphen"),
        ("deﬁned.", ForeignSpelling, "ﬁ", "ligature"),
        ("p(4294967297).", InvalidToken, "4294967297", "32 bits"),
        ("p(2147483648).", InvalidToken, "2147483648", "32 bits"),
        ("p(007).", InvalidToken, "007", "start with 0"),
        ("p(\"a\\tb\").", InvalidToken, "\\t", "escape"),
        (
            "-aux_f649479dadd16d4f2d040e5c62091323.",
            InvalidToken,
            "-aux_f649479dadd16d4f2d040e5c62091323",
            "reserved",
        ),
        ("a :- (b | c.", Unclosed, "(", "parenthesis"),
        ("p(f(a) :- b.", Unclosed, "(", "parenthesis"),
        ("{a; b.", Unclosed, "{", "brace"),
        ("a. %* b.", Unclosed, "%*", "comment"),
        ("p(\"x).\nb.", Unclosed, "\"", "string"),
        ("a :- b\n", Unclosed, "", "`.` is missing"),
        ("a :- b\nc.", Unclosed, "", "`.` is missing"),
        ("-(a & b).", Unexpected, "(", "only to an atom"),
        ("a | {b}.", Unexpected, "{", "whole head"),
        ("a :- b).", Unexpected, ")", "no `(`"),
        ("café.", Unexpected, "é", "ASCII"),
    ] {
        let error = denest::parse(&mut Context::new(), text).unwrap_err();
        let [diagnostic] = error.diagnostics() else { panic!("{text}: {error:?}") };
        assert_eq!((diagnostic.kind(), &text[diagnostic.span()]), (kind, place), "{text}: {error}");
        assert!(diagnostic.to_string().contains(words), "{text}: {error}");
    }
}

#[test]
fn several_errors_are_reported_up_to_a_cap() {
    let text = "ok.\r\np(X).\rok.\n\u{feff}é(Y).";
    let error = denest::parse(&mut Context::new(), text).unwrap_err();
    let places: Vec<_> =
        error.diagnostics().iter().map(|error| error.line_and_column(text)).collect();
    assert_eq!((places, error.is_truncated()), (vec![(2, 3), (4, 1)], false));
    let error = denest::parse(&mut Context::new(), &"p(X). ".repeat(50)).unwrap_err();
    assert_eq!((error.diagnostics().len(), error.is_truncated()), (10, true));
}

#[test]
fn each_limit_is_named_when_it_is_passed() {
    let deep_term = |depth| format!("{}a{}.", "f(".repeat(depth), ")".repeat(depth));
    for (limit, value, fits, too_much) in [
        (Limit::InputSize, 5, "a. b.".to_owned(), "a. bb.".to_owned()),
        (Limit::TermDepth, 10_000, deep_term(10_000), deep_term(10_001)),
        (Limit::Ids, 8, "a. b.".to_owned(), "a. b. c. d.".to_owned()),
    ] {
        let cx = || Context::with_limits(Limits::new().with(limit, value));
        assert!(denest::parse(&mut cx(), &fits).is_ok(), "{limit}");
        let error = denest::parse(&mut cx(), &too_much).unwrap_err();
        assert_eq!(error.diagnostics()[0].kind(), DiagnosticKind::LimitExceeded);
        assert!(error.to_string().contains(&format!("{limit} ({value})")), "{error}");
    }
}

#[test]
fn a_printed_program_parses_back_in_every_dialect() {
    for_programs(Shape::new(Form::Theory).max_depth(3), 500, |cx, program| {
        let text = cx.display(program).to_string();
        for dialect in DIALECTS {
            assert_eq!(parse_with(cx, &text, dialect).unwrap().program.rules(), program.rules());
        }
    });
}

const TOKENS: &str = r#"not v true false #true #false #show #inf #sup #count #script #end :- <- -> <-> & | ; , . .. ( ) { } - / % %*
    *% " \ \" \n ' _ X a p(1) f( 0x1F 0b1 0o7 2147483648 -2147483648 (,) ← → ↔ ∧ ∨ ⊤ ⊥ ¬ “ é [ ] :~ aux_f649479dadd16d4f2d040e5c62091323"#;

/// The check of the fuzzer, on printed programs with a few random edits.
#[test]
fn damaged_text_never_panics_and_what_parses_prints_back() {
    let tokens: Vec<_> = TOKENS.split_whitespace().chain([" ", "\n", "\r", "\0", ""]).collect();
    let edits = prop::collection::vec(
        (any::<prop::sample::Index>(), 0..3_usize, prop::sample::select(tokens)),
        0..4,
    );
    let accepted = std::cell::Cell::new(0);
    for_all(
        (Shape::new(Form::Theory).max_rules(2).programs(), edits),
        10_000,
        |(sample, edits)| {
            let mut characters: Vec<char> = format!("{sample:?}").chars().collect();
            for (place, removed, token) in edits {
                let start = place.index(characters.len() + 1);
                characters.splice(start..(start + removed).min(characters.len()), token.chars());
            }
            accepted.set(accepted.get() + round_trip::check(&String::from_iter(characters)));
        },
    );
    assert!((5000..25_000).contains(&accepted.get()), "{accepted:?}");
}
