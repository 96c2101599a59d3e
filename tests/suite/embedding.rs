//! The options of a translation, and what a library error may say.

use denest::syntax::Dialect;
use denest::{TranslateError, Translation, passes};

use crate::support::clingo_answers;

const LABELLED: &str = "h(t) :- (a(t) or b(t) or a(t+5)), (c(t) or d(t) or c(t+5)).";

#[test]
fn labels_of_a_part_take_its_parameters_and_hide_nothing() {
    let text = Translation::builder().part("step", ["t"]).translate(LABELLED).unwrap();
    let labels: Vec<_> = text.split([' ', '\n']).filter(|word| denest::is_label(word)).collect();
    assert!(!labels.is_empty() && labels.iter().all(|label| label.contains("(t)")), "{text}");
    assert!(!text.contains("#show"), "{text}");
}

#[test]
fn show_lines_are_added_only_for_labels_and_the_users_own_stay() {
    let translated = |show, text| Translation::builder().show(show).translate(text).unwrap();
    assert_eq!(translated(true, "{a}. b | not b."), "{ a }.\nb | not b.\n");
    assert_eq!(translated(false, "a. #show a/0."), "a.\n#show a/0.\n");
    assert!(translated(true, LABELLED).contains("#show h/1."));
    assert!(!translated(false, LABELLED).contains("#show"));
}

#[test]
fn a_text_that_leaves_its_part_at_once_says_so() {
    let text = Translation::builder().part("step", ["t"]).translate("#program base. p(t).");
    assert_eq!(text.unwrap(), "#program base. p(t).\n");
}

#[test]
fn the_dialect_and_the_pipeline_are_used() {
    let builder = Translation::builder().dialect(Dialect::Nlp);
    assert_eq!(builder.translate("a :- b; c.").unwrap(), "a :- b.\na :- c.\n");
    assert!(builder.pipeline(passes::paper()).translate("a :- b; c.").unwrap().contains("aux_"));
}

#[test]
fn a_setting_is_never_read_as_a_program() {
    let builder = Translation::builder;
    for builder in [
        builder().part("s. a", ["t"]),
        builder().part("s", ["T"]),
        builder().constant("n", "1. evil"),
        builder().constant("n", "X"),
        builder().constant("n", "1..2"),
        builder().constant("n", ""),
        builder().constant("n = 1. a", 1),
    ] {
        assert!(matches!(builder.translate("a."), Err(TranslateError::Setting(_))), "{builder:?}");
    }
}

#[test]
#[ignore = "needs clingo 5.8"]
fn a_constant_overrides_the_texts_own() {
    let builder = Translation::builder().constant("n", 5).constant("n", "1+1");
    let text = builder.translate("#const n = 1. p(X) :- X = n or X = -n.").unwrap();
    assert_eq!(clingo_answers(&text), ["{p(-2), p(2)}"]);
}

#[test]
fn no_error_names_a_flag() {
    let premise = "h :- forall X (d(X) and forall Y (d(Y) -> p(X,Y)) -> q(X)).";
    for (text, word) in [("a :- b; c.", "dialect `nlp`"), (premise, "pipeline `whole`")] {
        let message = denest::translate(text).unwrap_err().to_string();
        assert!(message.contains(word) && !message.contains("--"), "{message}");
    }
}
