//! What must hold of any text. The fuzzer and a seeded test share it.

use denest::syntax::{Dialect, Source, parse_with, read};
use denest::{Context, Form, Limit, Limits, Translation, passes};

pub(crate) const DIALECTS: [Dialect; 3] = [Dialect::Strict, Dialect::Nlp, Dialect::Clingo];

/// Returns how many dialects accept `text`.
pub(crate) fn check(text: &str) -> usize {
    let mut cx = Context::new();
    let mut accepted = 0;
    for dialect in DIALECTS {
        match parse_with(&mut cx, text, dialect) {
            Ok(parsed) => {
                let printed = cx.display(&parsed.program).to_string();
                for dialect in DIALECTS {
                    assert_eq!(
                        parse_with(&mut cx, &printed, dialect).unwrap().program,
                        parsed.program
                    );
                }
                passes::compact().run(&mut cx, &parsed.program).unwrap();
                accepted += 1;
            }
            Err(error) => {
                assert!(error.diagnostics().iter().all(|error| text.get(error.span()).is_some()));
            }
        }
    }
    accepted
}

/// As [`check`], for all of clingo's language: what is read prints and translates to text that reads back.
pub(crate) fn check_with_variables(text: &str) -> usize {
    let is_accepted = |&dialect: &Dialect| {
        let mut cx = Context::with_limits(Limits::new().with(Limit::DistributedLiterals, 20_000));
        let input = match read(&mut cx, [Source::new("", text).dialect(dialect)], None) {
            Ok(input) => input,
            Err(error) => {
                assert!(error.diagnostics().iter().all(|error| text.get(error.span()).is_some()));
                assert!(!error.to_string().is_empty());
                return false;
            }
        };
        let reread = |cx: &mut Context, text: &str| {
            let source = Source::new("", text).dialect(Dialect::Clingo);
            read(cx, [source], None).unwrap_or_else(|error| panic!("{error}")).program
        };
        let printed = cx.display(&input.program).to_string();
        reread(&mut cx, &printed);
        if let Ok(translation) = Translation::new(&mut cx, &input, &passes::compact()) {
            assert!(
                reread(&mut cx, &translation.text).form() <= Form::HtLiteral,
                "{}",
                translation.text
            );
        }
        true
    };
    DIALECTS.into_iter().filter(is_accepted).count()
}
