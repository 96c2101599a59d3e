//! Slips that authors make. `assert_pass` must catch each, with at most three rules.

use denest::verify::strategy::Shape;
use denest::verify::{Checker, Fault, assert_pass};
use denest::{
    Context, Expr, ExprId, FnPass, Form, Guarantees, Memo, Pass, PassError, Pipeline, Program,
    Term, passes,
};

use crate::support::{parsed, read_into};

#[track_caller]
fn caught(pass: impl Pass) -> Fault {
    let outcome = Checker::new(&pass).explore(Shape::new(pass.requires()), 500, 0);
    let error = outcome.err().unwrap_or_else(|| panic!("`{}` is accepted", pass.name()));
    let found = error.counterexample().unwrap();
    assert!(
        found.program().lines().filter(|line| !line.starts_with("#show")).count() <= 3,
        "{found}"
    );
    found.fault().clone()
}

fn claiming(
    name: &str,
    run: impl Fn(&mut Context, &Program) -> Result<Program, PassError> + Send + Sync,
) -> FnPass<impl Fn(&mut Context, &Program) -> Result<Program, PassError> + Send + Sync> {
    FnPass::new(name, run).guaranteeing(Guarantees::PSM)
}

/// Given a formula and its edited operands, what to put in its place.
type FormulaEdit = fn(&mut Context, ExprId, &[ExprId]) -> Option<ExprId>;

fn editing_formulas(
    name: &str,
    edit: FormulaEdit,
) -> FnPass<impl Fn(&mut Context, &Program) -> Result<Program, PassError> + Send + Sync> {
    claiming(name, move |cx, program| {
        let mut memo = Memo::new();
        program.try_map_exprs(cx, |cx, root| {
            Ok(memo.fold(cx, root, |cx, expr, operands| {
                edit(cx, expr, operands).unwrap_or_else(|| cx.with_operands(expr, operands))
            })?)
        })
    })
}

type Sides = [Vec<ExprId>; 2];

#[test]
fn mistakes_in_rules_are_caught() {
    type Edit = fn(&mut Context, &Program, Sides) -> Option<Sides>;
    let edits: [(&str, Edit); 14] = [
        ("keeps a head in 32 bits", |_, _, [head, body]| {
            Some([head.into_iter().take(32).collect(), body])
        }),
        ("drops a rule whose converse is there", |cx, program, [head, body]| {
            (head == body || !program.contains(cx.rule(&body, &head))).then_some([head, body])
        }),
        ("takes rules that differ in a `not` for the same", |cx, program, [head, body]| {
            let positive: Vec<_> = body.iter().map(|&item| cx.peel(item).1).collect();
            (positive == body || !program.contains(cx.rule(&head, &positive)))
                .then_some([head, body])
        }),
        ("drops a third disjunct", |_, _, [head, body]| {
            Some([head.into_iter().take(2).collect(), body])
        }),
        ("shifts a third disjunct", |cx, _, [mut head, mut body]| {
            body.extend(head.drain(head.len().min(2)..).map(|item| cx.negate(item)));
            Some([head, body])
        }),
        ("loses a third body literal", |_, _, [head, body]| {
            Some([head, body.into_iter().take(2).collect()])
        }),
        ("panics on a third body literal", |_, _, sides| {
            Some(sides).inspect(|sides| assert!(sides[1].len() < 3))
        }),
        ("keeps a body in eight slots", |_, _, [head, body]| {
            Some([head, body.into_iter().take(8).collect()])
        }),
        ("drops the empty rule", |_, _, sides| {
            Some(sides).filter(|sides| !sides.concat().is_empty())
        }),
        ("drops constraints", |_, _, sides| Some(sides).filter(|sides| !sides[0].is_empty())),
        ("drops rules whose head is hidden", |cx, program, sides| {
            let is_hidden = |atom: denest::AtomId| {
                cx.get(atom).as_symbol().is_some() && !program.shows(cx, atom)
            };
            Some(sides).filter(
                |[head, _]| !matches!(head[..], [only] if only.as_atom().is_some_and(is_hidden)),
            )
        }),
        ("compares predicates", |cx, _, sides| {
            let name = |item: &ExprId| Some(cx.get(item.as_atom()?).as_symbol()?.signature());
            let is_in = |item, body: &[ExprId]| {
                name(item).is_some() && body.iter().any(|other| name(other) == name(item))
            };
            (!sides[0].iter().any(|item| is_in(item, &sides[1]))).then(|| sides.clone())
        }),
        ("takes any two signs for opposites", |cx, _, sides| {
            let symbols: Vec<_> =
                sides[1].iter().filter_map(|item| cx.get(item.as_atom()?).as_symbol()).collect();
            let clashes = symbols.iter().any(|p| {
                symbols
                    .iter()
                    .any(|q| p.predicate() == q.predicate() && p.is_negated() != q.is_negated())
            });
            (!clashes).then_some(sides)
        }),
        ("takes `not not p` in a body for `p`", |cx, _, sides| {
            (!sides[0].iter().any(|&item| sides[1].contains(&cx.negate_times(2, item))))
                .then_some(sides)
        }),
    ];
    for (name, edit) in edits {
        let pass = claiming(name, move |cx, program| {
            program.rewrite(cx, |cx, rule, output| {
                let edited = edit(cx, program, [rule.head().to_vec(), rule.body().to_vec()]);
                output.extend(edited.map(|[head, body]| cx.rule(&head, &body)));
                Ok(())
            })
        });
        caught(pass.requiring(if name.contains("not not") {
            Form::HtLiteral
        } else {
            Form::Disjunctive
        }));
    }
}

#[test]
fn mistakes_in_formulas_are_caught() {
    fn respelled(cx: &mut Context, expr: ExprId, change: fn(&str) -> String) -> Option<ExprId> {
        let text = change(cx.get(expr.as_atom()?).as_symbol()?.as_str());
        let rule = denest::parse(cx, &format!("{text}.")).ok()?.rules()[0];
        Some(cx.get(rule).head()[0])
    }
    let edits: [(&str, FormulaEdit); 14] = [
        ("regroups `<->`", |cx, expr, operands| {
            let Expr::Iff(..) = cx.get(expr) else { return None };
            let Expr::Iff(second, third) = cx.get(operands[1]) else { return None };
            let left = cx.iff(operands[0], second);
            Some(cx.iff(left, third))
        }),
        ("cuts after three operands", |cx, expr, operands| {
            matches!(cx.get(expr), Expr::And(_)).then(|| cx.and(operands.iter().copied().take(3)))
        }),
        ("cuts after sixteen operands", |cx, expr, operands| {
            (operands.len() > 16).then(|| cx.with_operands(expr, &operands[..16]))
        }),
        ("gives up on large formulas", |cx, expr, _| (cx.tree_size(expr) > 30).then(|| cx.top())),
        ("loses a sign", |cx, expr, _| respelled(cx, expr, |text| text.replace("-p(", "p("))),
        ("loses the sign of a number", |cx, expr, _| {
            respelled(cx, expr, |text| text.replace("(-1", "(1"))
        }),
        ("loses quotes", |cx, expr, _| respelled(cx, expr, |text| text.replace("\"a\"", "a"))),
        ("folds case", |cx, expr, _| respelled(cx, expr, str::to_lowercase)),
        ("loses a prime", |cx, expr, _| respelled(cx, expr, |text| text.replace('\'', ""))),
        ("assumes no labels", |cx, expr, _| {
            expr.as_atom().map(|atom| cx.get(atom).as_symbol().map(|_| expr).unwrap())
        }),
        ("reads an arrow classically", |cx, expr, operands| {
            let Expr::Implies(..) = cx.get(expr) else { return None };
            let negated = cx.not(operands[0]);
            Some(cx.or([negated, operands[1]]))
        }),
        ("reads one direction of `<->`", |cx, expr, operands| {
            matches!(cx.get(expr), Expr::Iff(..)).then(|| cx.implies(operands[0], operands[1]))
        }),
        ("believes in the excluded middle", |cx, expr, operands| {
            let has_both = operands.iter().any(|&operand| operands.contains(&cx.negate(operand)));
            (matches!(cx.get(expr), Expr::Or(_)) && has_both).then(|| cx.top())
        }),
        ("takes `#false` for neutral", |cx, expr, operands| {
            let kept: Vec<_> =
                operands.iter().copied().filter(|&operand| operand != cx.bottom()).collect();
            matches!(cx.get(expr), Expr::And(_)).then(|| cx.and(kept))
        }),
    ];
    for (name, edit) in edits {
        caught(editing_formulas(name, edit));
    }
}

#[test]
fn giving_up_below_some_depth_is_caught() {
    fn copy(cx: &mut Context, expr: ExprId, levels: usize) -> ExprId {
        let operands: Vec<_> = cx.get(expr).operands().collect();
        let Some(levels) = levels.checked_sub(usize::from(operands.len() > 1)) else {
            return cx.top();
        };
        let operands: Vec<_> =
            operands.into_iter().map(|operand| copy(cx, operand, levels)).collect();
        cx.with_operands(expr, &operands)
    }
    for levels in [4, 8] {
        caught(claiming("shallow", move |cx, program| {
            program.try_map_exprs(cx, |cx, expr| Ok(copy(cx, expr, levels)))
        }));
    }
}

#[test]
fn changing_what_is_shown_is_caught() {
    let hide = |_: &mut Context, program: &Program| {
        let mut output = program.clone();
        output.hide_by_default();
        Ok(output)
    };
    assert_eq!(caught(claiming("hide", hide)), Fault::ShowsOtherAtoms);
}

#[test]
fn a_label_with_another_meaning_is_caught() {
    let mislabel = |cx: &mut Context, program: &Program| {
        program.rewrite(cx, |cx, rule, output| {
            output.insert(rule.id());
            for atom in rule.exprs().filter_map(ExprId::as_atom) {
                let label = cx.label(cx.negate(atom));
                output.insert(cx.rule_of_atoms(&[label], &[atom], &[]));
            }
            Ok(())
        })
    };
    for guarantees in [Guarantees::FAITHFUL, Guarantees::PSM] {
        assert_eq!(
            caught(FnPass::new("mislabel", mislabel).guaranteeing(guarantees)),
            Fault::WrongLabel("not a".into())
        );
    }
}

struct Lazy;

impl Pass for Lazy {
    fn name(&self) -> &str {
        "lazy"
    }

    fn requires(&self) -> Form {
        Form::Nested
    }

    fn produces(&self, _: Form) -> Form {
        Form::HtNnf
    }

    fn guarantees(&self) -> Guarantees {
        Guarantees::PSM
    }

    fn run(&self, cx: &mut Context, program: &Program) -> Result<Program, PassError> {
        passes::Nnf.run(cx, program)
    }

    fn is_needed(&self, _: &Context, _: &Program) -> bool {
        false
    }
}

#[test]
fn skipping_work_is_caught_by_the_kit_and_by_a_pipeline() {
    assert_eq!(caught(Lazy), Fault::SkipsWork);
    let (mut cx, program) = parsed("a :- not (b & c).");
    let error = Pipeline::new("lazy").then(Lazy).unwrap().run(&mut cx, &program).unwrap_err();
    assert!(matches!(error, PassError::WrongOutput { .. }), "{error}");
}

/// Labels each `|` of a body, over its variables or over none, and with the rest of the body or without.
fn labelling(has_arguments: bool, has_guard: bool) -> impl Pass {
    let label = claiming("label-or", move |cx, program| {
        program.rewrite(cx, |cx, rule, output| {
            let is_atom = |item: &ExprId| matches!(cx.get(*item), Expr::Pattern(_));
            let guard: Vec<_> = rule.body().iter().copied().filter(is_atom).collect();
            let guard_formula = cx.and(guard.iter().copied());
            let bound = cx.free_variables(guard_formula)?.to_vec();
            let mut body = rule.body().to_vec();
            for item in &mut body {
                let variables = cx.free_variables(*item)?.to_vec();
                let is_flat = cx
                    .get(*item)
                    .operands()
                    .all(|part| cx.get(cx.peel(part).1).operands().count() == 0);
                if matches!(cx.get(*item), Expr::Or(_))
                    && is_flat
                    && variables.iter().all(|v| bound.contains(v))
                    && !variables.is_empty()
                {
                    let formula = cx.and([guard_formula, *item]);
                    let label =
                        cx.label_over(formula, if has_arguments { &bound } else { &[] }, None)?;
                    output.insert(cx.rule(&[label], &[if has_guard { formula } else { *item }]));
                    *item = label;
                }
            }
            output.insert(cx.rule(rule.head(), &body));
            Ok(())
        })
    });
    label.handling_variables()
}

#[test]
fn a_missing_guard_and_a_missing_argument_are_caught() {
    assert_pass(&labelling(true, true));
    assert!(matches!(caught(labelling(true, false)), Fault::Unsafe(_)));
    assert!(matches!(caught(labelling(false, true)), Fault::Gained(_) | Fault::Lost(_)));
}

#[test]
fn a_captured_variable_is_caught() {
    let unquantify = claiming("unquantify", |cx, program| {
        program.rewrite(cx, |cx, rule, output| {
            let open = |&item: &ExprId| {
                if let Expr::Exists(_, formula) = cx.get(item) { formula } else { item }
            };
            let body: Vec<_> = rule.body().iter().map(open).collect();
            output.insert(cx.rule(rule.head(), &body));
            Ok(())
        })
    });
    caught(unquantify.handling_variables());
}

#[test]
fn mistakes_in_leaves_with_variables_are_caught() {
    let edits: [(&str, FormulaEdit); 3] = [
        ("reads one link of a chain", |cx, expr, _| {
            let Expr::Comparison(first, &[link, _]) = cx.get(expr) else { return None };
            cx.expr(Expr::Comparison(first, &[link])).ok()
        }),
        ("reads one variable of a quantifier", |cx, expr, operands| {
            let Expr::Exists(&[first, _], _) = cx.get(expr) else { return None };
            cx.expr(Expr::Exists(&[first], operands[0])).ok()
        }),
        ("reads one element of an aggregate", |cx, expr, operands| {
            matches!(cx.get(expr), Expr::Aggregate { .. })
                .then(|| cx.with_operands(expr, &operands[..1]))
        }),
    ];
    for (name, edit) in edits {
        caught(editing_formulas(name, edit).handling_variables());
    }
}

#[test]
fn a_rule_can_be_built_from_terms() {
    let mut cx = Context::new();
    let x = cx.term(Term::Variable("X")).unwrap();
    let [p, q] = ["p", "q"].map(|name| cx.predicate(name, &[x]).unwrap());
    assert_eq!([cx.rule(&[p], &[q])], read_into(&mut cx, "p(X) :- q(X).").rules());
}
