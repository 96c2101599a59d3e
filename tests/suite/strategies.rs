use std::cell::RefCell;

use denest::semantics::equilibrium_models;
use denest::verify::strategy::Shape;
use denest::{Context, Expr, Form, Program};
use proptest::test_runner::{TestCaseError, TestError, TestRunner};

use crate::support::{for_all, for_programs};

#[test]
fn most_programs_have_an_answer_set_and_many_have_several() {
    for &form in Form::ALL {
        let seen = RefCell::new(Vec::new());
        for_programs(Shape::new(form), 500, |cx, program| {
            assert!(program.form() <= form);
            seen.borrow_mut()
                .push((equilibrium_models(cx, program).unwrap().len(), program.form()));
        });
        let count = |test: &dyn Fn(&(usize, Form)) -> bool| {
            seen.borrow().iter().filter(|seen| test(seen)).count()
        };
        let counts =
            [count(&|seen| seen.0 > 0), count(&|seen| seen.0 > 1), count(&|seen| seen.1 == form)];
        assert!(counts[0] > 350 && counts[1] > 125 && counts[2] > 200, "{form}: {counts:?}");
    }
}

#[test]
fn programs_have_sharing_constants_and_strong_negation() {
    let counts = RefCell::new([0; 3]);
    for_programs(Shape::new(Form::Nested), 500, |cx, program| {
        let exprs = program.subexpressions(cx);
        let mut uses: Vec<_> = exprs.iter().flat_map(|&expr| cx.get(expr).operands()).collect();
        uses.extend(program.iter().flat_map(|rule| cx.get(rule).exprs()));
        uses.retain(|&expr| matches!(cx.get(expr), Expr::And(_) | Expr::Or(_)));
        uses.sort();
        let is_shared = uses.windows(2).any(|pair| pair[0] == pair[1]);
        let has = [is_shared, exprs.contains(&cx.top()), cx.find_atom("-a").is_some()];
        counts.borrow_mut().iter_mut().zip(has).for_each(|(count, has)| *count += u32::from(has));
    });
    assert!(counts.borrow().iter().all(|&count| count > 40), "{counts:?}");
}

#[test]
fn expressions_and_rules_keep_to_their_form() {
    for &form in Form::ALL {
        for_all((Shape::new(form).exprs(), Shape::new(form).rules()), 200, |(expr, rule)| {
            let mut cx = Context::new();
            let (expr, rule) = (expr.build(&mut cx).unwrap(), rule.build(&mut cx).unwrap());
            assert!(cx.form(expr) <= form && cx.get(rule).form() <= form);
        });
    }
}

#[test]
fn a_failure_shrinks_to_one_small_rule() {
    let result = TestRunner::deterministic().run(
        &Shape::new(Form::Theory).max_depth(3).programs(),
        |sample| {
            let program = sample.build(&mut Context::new()).unwrap();
            if program.form() == Form::Theory {
                Err(TestCaseError::fail("has an arrow"))
            } else {
                Ok(())
            }
        },
    );
    let Err(TestError::Fail(_, smallest)) = result else { panic!("no arrow was generated") };
    let text = format!("{smallest:?}");
    assert!(text.contains("a -> a") && text.len() <= 12, "{text}");
}

#[test]
fn varied_programs_show_each_feature_often() {
    type Feature = fn(&Context, &Program, &str) -> bool;
    fn some(cx: &Context, program: &Program, test: impl Fn(Expr<'_>) -> bool) -> bool {
        program.subexpressions(cx).into_iter().any(|expr| test(cx.get(expr)))
    }
    fn depth(cx: &Context, expr: denest::ExprId) -> usize {
        let below = cx.get(expr).operands().map(|operand| depth(cx, operand)).max();
        below.map_or(0, |below| below + usize::from(!matches!(cx.get(expr), Expr::Not(_))))
    }
    let features: [(&str, usize, Feature); 28] = [
        ("three in a head", 25, |cx, p, _| p.iter().any(|rule| cx.get(rule).head().len() > 2)),
        ("three in a body", 25, |cx, p, _| p.iter().any(|rule| cx.get(rule).body().len() > 2)),
        ("four operands", 25, |cx, p, _| some(cx, p, |e| e.operands().count() > 3)),
        ("nine operands", 5, |cx, p, _| some(cx, p, |e| e.operands().count() > 8)),
        ("five levels", 20, |cx, p, _| p.subexpressions(cx).iter().any(|&e| depth(cx, e) > 4)),
        ("ten levels", 5, |cx, p, _| p.subexpressions(cx).iter().any(|&e| depth(cx, e) > 9)),
        ("ten rules", 5, |_, p, _| p.len() > 9),
        ("a signed atom with arguments", 25, |_, _, text| text.contains("-p(")),
        ("a string", 15, |_, _, text| text.contains('"')),
        ("a function", 15, |_, _, text| text.contains("(f(")),
        ("a label", 15, |cx, p, _| p.size(cx).labels > 0),
        ("#show", 30, |cx, p, _| p.shown(cx).is_some()),
        ("the empty rule", 5, |cx, p, _| p.iter().any(|rule| cx.get(rule).exprs().count() == 0)),
        ("three negations", 30, |_, _, text| text.contains("not not not")),
        ("an equivalence", 30, |cx, p, _| some(cx, p, |e| matches!(e, Expr::Iff(..)))),
        ("variables", 120, |_, p, _| !p.is_ground()),
        ("a comparison", 30, |cx, p, _| some(cx, p, |e| matches!(e, Expr::Comparison(..)))),
        ("exists", 25, |cx, p, _| some(cx, p, |e| matches!(e, Expr::Exists(..)))),
        ("forall", 25, |cx, p, _| some(cx, p, |e| matches!(e, Expr::Forall(..)))),
        ("`not exists`", 8, |_, _, text| text.contains("not exists")),
        ("two quantified variables", 10, |_, _, text| {
            text.contains("s Y Z") || text.contains("l Y Z")
        }),
        ("a chain of comparisons", 10, |cx, p, _| {
            some(cx, p, |e| matches!(e, Expr::Comparison(_, [_, _])))
        }),
        ("arithmetic", 10, |_, _, text| text.contains("+1") || text.contains("*2")),
        ("`_`", 5, |_, _, text| text.contains("_)") || text.contains("(_,")),
        ("a conditional literal", 5, |cx, p, _| {
            some(cx, p, |e| matches!(e, Expr::Conditional(..)))
        }),
        ("a choice with variables", 5, |cx, p, _| {
            some(cx, p, |e| matches!(e, Expr::Element { literal: Some(_), .. }))
        }),
        ("two rules with one head", 10, |cx, p, _| {
            p.len() == 2 && cx.get(p.rules()[0]).head() == cx.get(p.rules()[1]).head()
        }),
        ("an aggregate", 10, |cx, p, _| some(cx, p, |e| matches!(e, Expr::Aggregate { .. }))),
    ];
    let counts = RefCell::new([0; 28]);
    for_programs(Shape::new(Form::Theory).varied().with_variables(), 500, |cx, program| {
        let text = cx.display(program).to_string();
        for (count, (.., shows)) in counts.borrow_mut().iter_mut().zip(features) {
            *count += usize::from(shows(cx, program, &text));
        }
    });
    let seen = features.iter().zip(counts.into_inner());
    let rare: Vec<_> =
        seen.filter(|(feature, count)| *count < feature.1).map(|(f, count)| (f.0, count)).collect();
    assert_eq!(rare, []);
}
