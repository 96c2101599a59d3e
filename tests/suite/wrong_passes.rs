//! The kit must catch each of these, and shrink its counterexample.

use denest::verify::strategy::Shape;
use denest::verify::{Checker, Counterexample, Fault, Property};
use denest::{
    Context, Expr, ExprId, Form, Guarantees, IdMap, Memo, Pass, PassError, Program, passes,
};

use crate::support::{by_definition, clingo_answers, custom, parsed, solved};

type Translation = Result<Program, PassError>;

/// Finds a counterexample, and checks that it is small and stands when it is read back.
fn caught(pass: &dyn Pass) -> Counterexample {
    let error = Checker::new(pass).explore(Shape::new(pass.requires()), 500, 0).unwrap_err();
    let found = error.counterexample().unwrap().clone();
    assert!(found.program().lines().count() + found.context().lines().count() <= 3, "{found}");
    let (mut cx, program) = parsed(found.program());
    assert!(Checker::new(pass).check(&mut cx, &program, found.property()).is_err(), "{found}");
    found
}

/// σ2 with only the direction that the polarity of each occurrence asks for.
fn polarity_labelling() -> impl Pass {
    fn label(cx: &mut Context, output: &mut Program, formula: ExprId, in_head: bool) -> ExprId {
        let this: ExprId = cx.label(formula).into();
        let (operands, is_and) = match cx.get(formula) {
            Expr::And(operands) => (operands.to_vec(), true),
            Expr::Or(operands) => (operands.to_vec(), false),
            _ => (Vec::new(), true),
        };
        let mut parts: Vec<_> =
            operands.iter().map(|&part| label(cx, output, part, in_head)).collect();
        parts.extend(operands.is_empty().then_some(formula));
        match (in_head, is_and) {
            (true, true) => output.extend(parts.iter().map(|&part| cx.rule(&[part], &[this]))),
            (true, false) => output.extend([cx.rule(&parts, &[this])]),
            (false, true) => output.extend([cx.rule(&[this], &parts)]),
            (false, false) => output.extend(parts.iter().map(|&part| cx.rule(&[this], &[part]))),
        }
        this
    }
    custom(Form::HtNnf, Form::HtLiteral, Guarantees::PSM, |cx, program| {
        program.rewrite(cx, |cx, rule, output| {
            let (head, body) =
                (cx.or(rule.head().iter().copied()), cx.and(rule.body().iter().copied()));
            let (head, body) = (label(cx, output, head, true), label(cx, output, body, false));
            output.insert(cx.rule(&[head], &[body]));
            Ok(())
        })
    })
}

#[test]
fn labelling_by_polarity_is_caught() {
    caught(&polarity_labelling());
}

#[test]
fn labelling_by_polarity_gains_the_answer_set_of_the_paper() {
    let (mut cx, program) = parsed("p. q. r | (p & q).");
    let labelled = polarity_labelling().run(&mut cx, &program).unwrap();
    let output = passes::BodyNegation.run(&mut cx, &labelled).unwrap();
    assert_eq!(solved(&cx, &output), ["{p, q, r}", "{p, q}"]);
    let error = Checker::new(&polarity_labelling())
        .check(&mut cx, &program, Property::Faithful)
        .unwrap_err();
    assert_eq!(
        *error.counterexample().unwrap().fault(),
        Fault::Gained(["p", "q", "r"].map(String::from).into())
    );
}

fn drop_double_negation(cx: &mut Context, program: &Program) -> Translation {
    let rewrite = |cx: &mut Context, expr, operands: &[ExprId]| match cx.peel(expr) {
        (2, p) if p.as_atom().is_some() => p,
        _ => cx.with_operands(expr, operands),
    };
    let mut memo = Memo::new();
    Ok(program.map_exprs(cx, |cx, expr| memo.fold(cx, expr, rewrite))?)
}

#[test]
fn not_not_p_as_p_is_caught() {
    assert!(
        caught(&custom(Form::Nested, Form::Nested, Guarantees::PSM, drop_double_negation))
            .program()
            .contains("not")
    );
}

#[test]
fn sigma_4_without_its_constraint_is_caught() {
    caught(&custom(
        Form::GeneralisedDisjunctive,
        Form::Disjunctive,
        Guarantees::PSM,
        |cx, program| {
            let right = passes::HeadNegation.run(cx, program)?;
            let mut output = Program::new(cx);
            output.extend(
                right
                    .iter()
                    .filter(|&rule| program.contains(rule) || !cx.get(rule).head().is_empty()),
            );
            Ok(output)
        },
    ));
}

#[test]
fn labels_numbered_per_run_are_faithful_but_caught_as_not_modular() {
    let numbering = |cx: &mut Context, program: &Program| {
        let (mut renamed, mut count) = (IdMap::new(), 0);
        Ok(passes::paper().run(cx, program)?.map_exprs(cx, |cx, literal| {
            let (negations, core) = cx.peel(literal);
            if cx.get(core.as_atom().unwrap()).as_symbol().is_some() {
                return Ok(literal);
            }
            let numbered = *renamed.get_or_insert_with(core, || {
                count += 1;
                let number = cx.atom("number", [count]).unwrap();
                cx.label(number)
            });
            Ok(cx.negate_times(negations, numbered.into()))
        })?)
    };
    let found = caught(&custom(Form::Nested, Form::Disjunctive, Guarantees::PSM, numbering));
    assert_eq!(found.property(), Property::Modular);
}

fn shifting() -> impl Pass {
    custom(Form::Disjunctive, Form::Disjunctive, Guarantees::PSM, |cx, program| {
        program.rewrite(cx, |cx, rule, output| {
            output.extend(rule.head().is_empty().then_some(rule.id()));
            for &kept in rule.head() {
                let others = rule
                    .head()
                    .iter()
                    .filter(|&&other| other != kept)
                    .map(|&other| cx.negate(other));
                let body: Vec<_> = rule.body().iter().copied().chain(others).collect();
                output.insert(cx.rule(&[kept], &body));
            }
            Ok(())
        })
    })
}

#[test]
fn shifting_is_caught() {
    assert!(matches!(caught(&shifting()).fault(), Fault::Lost(_)));
}

#[test]
fn shifting_is_caught_under_a_given_context_and_beyond_the_exact_alphabet() {
    let (mut cx, program) = parsed("a | b. c | d. e | f. g | h. i | j. k | l.");
    let context = denest::parse(&mut cx, "c :- d. d :- c.").unwrap();
    let error = Checker::new(&shifting()).in_context(&mut cx, &program, &context).unwrap_err();
    assert_eq!(error.counterexample().unwrap().program(), "c | d.\n");
    let error =
        Checker::new(&shifting()).check(&mut cx, &program, Property::StronglyFaithful).unwrap_err();
    assert_eq!(error.counterexample().unwrap().program(), "k | l.\n");
}

fn drop_underivable(cx: &mut Context, program: &Program) -> Translation {
    let derivable: Vec<_> = program.iter().flat_map(|rule| cx.get(rule).head().to_vec()).collect();
    let is_possible = |literal: &ExprId| literal.as_atom().is_none() || derivable.contains(literal);
    let mut output = Program::new(cx);
    output.extend(program.iter().filter(|&rule| cx.get(rule).body().iter().all(is_possible)));
    Ok(output)
}

#[test]
fn dropping_underivable_rules_is_faithful_but_not_strongly() {
    let claiming =
        |guarantees| custom(Form::Disjunctive, Form::Disjunctive, guarantees, drop_underivable);
    denest::verify::assert_pass(&claiming(Guarantees::FAITHFUL));
    let found = caught(&claiming(Guarantees::STRONGLY_FAITHFUL));
    assert_eq!(found.property(), Property::StronglyFaithful);
    assert!(!found.context().is_empty());
    assert_eq!(caught(&claiming(Guarantees::MODULAR)).property(), Property::Modular);
}

#[test]
fn a_free_label_repeats_answer_sets() {
    let found = caught(&custom(Form::Nested, Form::Nested, Guarantees::FAITHFUL, |cx, program| {
        let (mut output, label) = (program.clone(), cx.label(cx.top()).into());
        output.insert(cx.rule(&[label, cx.negate(label)], &[]));
        Ok(output)
    }));
    assert_eq!(*found.fault(), Fault::Repeated(Vec::new()));
}

#[test]
fn a_new_atom_that_is_no_label_counts() {
    let found = caught(&custom(Form::Nested, Form::Nested, Guarantees::FAITHFUL, |cx, program| {
        let mut output = program.clone();
        output.merge(&denest::parse(cx, "helper.").unwrap())?;
        Ok(output)
    }));
    assert_eq!(found.property(), Property::Faithful);
}

#[test]
fn a_wrong_form_is_caught() {
    let found = caught(&custom(Form::Nested, Form::HtNnf, Guarantees::NONE, |_, program| {
        Ok(program.clone())
    }));
    assert!(matches!(
        found.fault(),
        Fault::WrongForm { claimed: Form::HtNnf, found: Form::Nested, .. }
    ));
}

#[test]
fn a_panic_is_a_counterexample() {
    let fragile = custom(Form::Disjunctive, Form::Disjunctive, Guarantees::NONE, |_, program| {
        assert!(program.len() < 2, "too many");
        Ok(program.clone())
    });
    let error = Checker::new(&fragile).explore(Shape::new(Form::Disjunctive), 100, 0).unwrap_err();
    let found = error.counterexample().unwrap();
    assert_eq!(
        (found.fault(), found.program().lines().count()),
        (&Fault::Failed("too many".to_owned()), 2)
    );
}

#[test]
#[should_panic(expected = "% `custom` is not")]
fn assert_pass_panics_with_the_counterexample() {
    denest::verify::assert_pass(&shifting());
}

#[test]
#[ignore = "needs clingo 5.8"]
fn a_counterexample_pasted_into_clingo_shows_the_fault() {
    let nested_output = custom(Form::Nested, Form::Nested, Guarantees::PSM, drop_double_negation);
    for pass in [&shifting() as &dyn Pass, &polarity_labelling(), &nested_output] {
        let found = caught(pass);
        let (cx, original) = parsed(&[found.program(), found.context()].concat());
        assert_ne!(clingo_answers(&found.to_string()), by_definition(&cx, &original), "{found}");
    }
}
