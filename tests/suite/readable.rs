//! `translate --readable`: what is copied, what is replaced, and that clingo reads the result as denest read the input.

use denest::emit::Labels;
use denest::syntax::{Dialect, Source, read};
use denest::verify::strategy::Texts;
use denest::{Context, Form, Translation};
use fastrand::Rng;

use crate::support::{DENEST, clingo_answers_of_each, denest, run};

fn readable(dialect: Dialect, text: &str) -> String {
    Translation::builder().readable(true).dialect(dialect).translate(text).unwrap()
}

#[test]
fn plain_clingo_comes_out_as_it_went_in() {
    let text = "%* a %* nested *% comment *%\r\n#const n=0x3.  p( 1..n ;7).%!trace é\r\n\t1{q(X):p(X)}1:-not not r;X==1,p(X).\r\n\
        a;b,c. a;b,c. {a}. :- #sum{1,x:a}<-1.\r\n#maximize { 1@2,X : q(X) ; 2 }.\r\n#script (python)\r\n  x = 5 % 2 # é\r\n#end.\r\n\
        #program step( t ).\r\n#show q/1 .\r\n#theory t { c { - : 0, unary }; &a/0 : c, any }. &a{ -1 }. % no line break";
    assert_eq!(readable(Dialect::Clingo, text), text);
    assert_eq!(readable(Dialect::Strict, ""), "");
}

#[test]
fn a_changed_statement_is_replaced_where_it_stood_after_its_comments() {
    let text = "a.\r\n  % before\r\n  h(X) :- n(X), % inside\r\n    not (p(X) %* too *% and q(X)). % after\r\nb.\r\n";
    let expected = "a.\r\n  % before\r\n  % inside\r\n  %* too *%\r\n  h(X) :- n(X), not p(X).\r\n  h(X) :- n(X), not q(X). % after\r\nb.\r\n";
    assert_eq!(readable(Dialect::Strict, text), expected);
}

#[test]
fn what_clingo_would_read_otherwise_is_written_anew() {
    for (dialect, text, expected) in [
        (Dialect::Strict, "a or b :- c and (d).", "a | b :- c, d."),
        (Dialect::Strict, "a <- b. c ∨ d ← ⊤.", "a :- b. c | d :- #true."),
        (Dialect::Strict, "h :- (p(X) : q(X)).", "h :- p(X) : q(X)."),
        (Dialect::Nlp, "a :- true. b ;c.", "a :- #true. b ;c."),
        (Dialect::Strict, "\u{feff}a.\u{a0}b :-\u{200b}a.", "a. b :- a."),
        (Dialect::Strict, "% one\ra. % two\r", "% one\n\ra. % two\r"),
        (Dialect::Strict, "%* 50% *% a. %* b. *%", "% %* 50% *%\n a. %* b. *%"),
        (Dialect::Strict, "a :- b or c. a :- b or %c\n c. d.", "a :- b.\na :- c. %c\n d."),
    ] {
        assert_eq!(readable(dialect, text), expected);
    }
}

#[test]
fn labels_get_short_names_and_the_map_follows_the_edit() {
    let mut cx = Context::new();
    let builder = Translation::builder().readable(true);
    let text = "% aux_1\naux_1.\nh :- (a or b or c), (d or e or f).\nz.";
    let input = builder.read(&mut cx, [Source::new("in.lp", text)], None).unwrap();
    let Translation { text, map, .. } = builder.build(&mut cx, &input).unwrap();
    assert!(text.contains("aux_2 :- ") && text.contains("\nz.\n#show a/0.\n"), "{text}");
    let line_of = |start| 1 + text.lines().position(|line| line.starts_with(start)).unwrap();
    let lines = ["aux_2 :- ", "z.", "#show"].map(|it| map.origin(line_of(it)).map(|it| it.line));
    assert_eq!(lines, [Some(3), Some(4), None]);
}

#[test]
fn files_are_joined_in_their_parts_and_an_include_stays_only_if_nothing_changes() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("plain.lp", &b"#include \"step.lp\". a."[..]),
        ("nested.lp", b"#include \"step.lp\". a :- b or c."),
        ("step.lp", b"#program step(t). p(t). % end"),
        ("latin.lp", b"p(\"caf\xe9\"). % \xe9"),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let translated = |files: &[&str]| {
        let mut command = std::process::Command::new(DENEST);
        run(
            command.current_dir(&folder).args(["translate", "--readable", "-o", "out"]).args(files),
            "",
        );
        std::fs::read(folder.path().join("out")).unwrap()
    };
    assert_eq!(translated(&["plain.lp"]), b"#include \"step.lp\". a.");
    let joined = b"#program step(t). p(t). % end\n#program base.\n a :- b.\n a :- c.";
    assert_eq!(translated(&["nested.lp"]), joined);
    assert_eq!(translated(&["latin.lp"]), b"p(\"caf\xe9\"). % \xe9");
    assert_eq!(denest(&["translate", "--readable", "--to=aspif"], "a.").status, Some(2));
}

/// Random programs with code in comments and odd blanks between their tokens, each with its two translations.
fn littered(count: usize) -> Vec<[String; 3]> {
    const LITTER: [&str; 9] = [
        " % evil.\n",
        " %* evil. *% ",
        " % evil.\r",
        " %* 5% *% ",
        "\r\n",
        "\u{a0}",
        " %* %* evil. *% evil. *% ",
        "\t",
        " #! evil.\n",
    ];
    let mut rng = Rng::with_seed(0);
    let mut litter = |text: String| -> String {
        let blank = |it| {
            if it == ' ' && rng.u8(..8) == 0 {
                LITTER[rng.usize(..LITTER.len())].to_owned()
            } else {
                String::from(it)
            }
        };
        text.chars().map(blank).collect()
    };
    let translated = |text: String| {
        let builder = Translation::builder().labels(Labels::Hash);
        let default = builder.translate(&text).ok()?;
        Some([builder.readable(true).translate(&text).unwrap(), default, text])
    };
    Texts::new(Form::Theory, 1).filter_map(|text| translated(litter(text))).take(count).collect()
}

#[test]
fn the_result_has_the_rules_of_the_default_output_and_every_comment() {
    let (mut copied, mut changed) = (0, 0);
    for [readable, default, text] in littered(400) {
        let mut cx = Context::new();
        let [one, other] = [&readable, &default].map(|text| {
            // The last statement keeps both from being read as ground programs.
            let source = Source::new("", format!("{text}\n#defined x/0.")).dialect(Dialect::Clingo);
            let program = read(&mut cx, [source], None).unwrap().program;
            let base = |part: Option<_>| part.map(|it| cx.display(it).to_string());
            let lines = program
                .iter()
                .zip(program.parts())
                .map(|it| (cx.display(it.0).to_string(), base(it.1)));
            let lines =
                lines.filter(|line| !line.0.starts_with("#show") && line.0 != "#defined x/0.");
            (
                lines.collect::<std::collections::BTreeSet<_>>(),
                program.shown(&cx).map(|it| format!("{it:?}")),
            )
        });
        assert_eq!(one, other, "{text:?}\n{readable}");
        assert_eq!(readable.matches("evil").count(), text.matches("evil").count(), "{text:?}");
        *if readable == text { &mut copied } else { &mut changed } += 1;
    }
    assert!(copied > 50 && changed > 150, "{copied} {changed}");
}

#[test]
#[ignore = "needs clingo 5.8"]
fn clingo_reads_the_result_as_it_reads_the_default_output() {
    // These programs end, since nothing in them computes.
    let computes = |text: String| {
        text.contains(['+', '*', '^', '~', '-']) || ["f(", "(("].iter().any(|it| text.contains(it))
    };
    let has_tuple = |text: &str| [" (", ",("].iter().any(|it| text.contains(it));
    let mut cases = littered(3000);
    cases.retain(|it| !computes(it[1].replace(":-", "")) && !has_tuple(&it[1]));
    let [readable, default] = [0, 1].map(|at| {
        clingo_answers_of_each(&cases.iter().map(|it| it[at].clone()).collect::<Vec<_>>())
    });
    assert!(cases.len() > 100, "{}", cases.len());
    for ((case, readable), default) in cases.iter().zip(readable).zip(default) {
        assert_eq!(readable, default, "{case:?}");
    }
}
