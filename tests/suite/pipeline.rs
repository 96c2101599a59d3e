use denest::passes::{self, DoubleNegation, HeadNegation, Labelling, Nnf, Simplify};
use denest::verify::strategy::Shape;
use denest::verify::{Checker, assert_pass};
use denest::{
    Context, Form, Guarantees, IrError, Limit, Limits, Pass, PassError, Pipeline, PipelineError,
    Program,
};

use crate::rewrites::CASES;
use crate::support::{by_definition, custom, for_programs, parsed, solved};

#[test]
fn every_built_in_pass_keeps_its_promises() {
    // Random programs seldom meet the conditions of a rewrite, so those are tested with seeds.
    let has_seeds = |pass: &&dyn Pass| CASES.iter().any(|case| case.name == pass.name());
    passes::registry().passes().filter(|pass| !has_seeds(pass)).for_each(assert_pass);
}

#[test]
fn every_named_pipeline_keeps_its_promises() {
    for pipeline in [passes::compact(), passes::paper(), passes::distributive()] {
        assert_eq!(
            (pipeline.requires(), pipeline.produces(Form::Theory)),
            (Form::Theory, Form::Disjunctive)
        );
        assert!(
            pipeline.guarantees().contains(Guarantees::STRONGLY_FAITHFUL | Guarantees::MODULAR)
        );
        Checker::new(&pipeline).explore(Shape::new(Form::Theory), 200, 1).unwrap();
        Checker::new(&pipeline).explore(Shape::new(Form::Nested), 200, 2).unwrap();
    }
}

#[test]
fn passes_recombine() {
    for names in [
        "flatten,double-negation,head-negation",
        "nnf,label,body-negation",
        "nnf,simplify,distribute,simplify,body-negation",
        "flatten,label,flatten,body-negation",
    ] {
        let pipeline = passes::registry().pipeline(names.split(',')).unwrap();
        Checker::new(&pipeline).explore(Shape::new(Form::Nested), 60, 3).unwrap();
    }
}

#[test]
fn simplify_keeps_every_form() {
    for &form in Form::ALL {
        Checker::new(&Simplify).explore(Shape::new(form).max_atoms(2), 200, 4).unwrap();
    }
}

#[test]
fn guarantees_combine_to_the_weakest() {
    let before_sigma4 =
        passes::registry().pipeline(["nnf", "distribute", "double-negation"]).unwrap();
    assert_eq!(before_sigma4.guarantees(), Guarantees::MODULAR | Guarantees::STRONGLY_EQUIVALENT);
    assert_pass(&before_sigma4);
    let whole = before_sigma4.then(HeadNegation).unwrap();
    assert_eq!(whole.guarantees(), Guarantees::MODULAR | Guarantees::STRONGLY_FAITHFUL);
}

#[test]
fn order_is_checked_when_a_pipeline_is_built() {
    let error = Pipeline::new("x").then(Nnf).unwrap().then(DoubleNegation).unwrap_err();
    assert!(matches!(
        error,
        PipelineError::WrongOrder { required: Form::HtLiteral, found: Form::HtNnf, .. }
    ));
    let narrowed = Pipeline::new("x").then(Simplify).unwrap().then(Labelling).unwrap();
    assert_eq!(narrowed.requires(), Form::HtNnf);
}

#[test]
fn forms_are_validated_as_a_pipeline_runs() {
    let (mut cx, program) = parsed("a :- not (b & c).");
    let too_early = Pipeline::new("x").then(Labelling).unwrap().run(&mut cx, &program);
    assert!(matches!(too_early, Err(PassError::WrongInput { found: Form::Nested, .. })));
    assert!(matches!(
        Labelling.run(&mut cx, &program),
        Err(PassError::Ir(IrError::WrongForm { .. }))
    ));

    let liar =
        custom(Form::Nested, Form::HtNnf, Guarantees::NONE, |_, program| Ok(program.clone()));
    let result = Pipeline::new("x").then(liar).unwrap().run(&mut cx, &program);
    assert!(matches!(result, Err(PassError::WrongOutput { claimed: Form::HtNnf, .. })));
}

#[test]
fn show_statements_survive_a_pass_that_forgets_them() {
    let forgetful = custom(Form::Theory, Form::Theory, Guarantees::NONE, |cx, program| {
        let mut output = Program::new(cx);
        output.extend(program);
        Ok(output)
    });
    let (mut cx, program) = parsed("a. b. #show a/0.");
    assert_eq!(
        Pipeline::new("x").then(forgetful).unwrap().run(&mut cx, &program).unwrap(),
        program
    );
}

#[test]
fn the_registry_refuses_unknown_and_repeated_names() {
    let mut registry = passes::registry();
    assert_eq!(registry.register(Nnf), Err(PipelineError::DuplicateName("nnf".to_owned())));
    assert!(
        matches!(registry.pipeline(["nnf", "lable"]), Err(PipelineError::UnknownPass { name, .. }) if name == "lable")
    );
}

#[test]
fn implication_runs_only_when_needed() {
    for (text, first) in [("a :- b.", "nnf"), ("a -> b.", "implication")] {
        let ((mut cx, program), mut names) = (parsed(text), Vec::new());
        passes::paper()
            .run_observed(&mut cx, &program, |stage| names.push(stage.pass().name().to_owned()))
            .unwrap();
        assert_eq!(names[0], first);
    }
}

#[test]
fn a_part_can_be_translated_alone() {
    for_programs(Shape::new(Form::Nested), 100, |cx, program| {
        let mixed =
            passes::paper().run_on_part(cx, program, |_, rule| rule.body().len() == 1).unwrap();
        let rest = passes::compact().run(cx, &mixed).unwrap();
        assert_eq!(solved(cx, &rest), by_definition(cx, program));
    });
    let (mut cx, program) = parsed("a.");
    let weak =
        custom(Form::Theory, Form::Theory, Guarantees::FAITHFUL, |_, program| Ok(program.clone()));
    let result = Pipeline::new("x").then(weak).unwrap().run_on_part(&mut cx, &program, |_, _| true);
    assert!(matches!(result, Err(PassError::NotStronglyFaithful(_))));
}

#[test]
fn distribution_knows_its_exact_size_beforehand() {
    let text = "z. (a & b & c) | (d & (e | f)) :- (g | h), i.";
    let distribute = |limit| {
        let mut cx = Context::with_limits(Limits::new().with(Limit::DistributedLiterals, limit));
        let program = denest::parse(&mut cx, text).unwrap();
        passes::Distribute.run(&mut cx, &program).map(|output| output.size(&cx))
    };
    let size = distribute(55).unwrap();
    assert_eq!((size.rules, size.nodes), (13, 55));
    assert!(matches!(
        distribute(54),
        Err(PassError::TooLarge { position: 1, rules: 13.0, literals: 55.0, .. })
    ));
}

#[test]
fn passes_stop_at_the_limit_on_ids() {
    let mut cx = Context::with_limits(Limits::new().with(Limit::Ids, 20));
    let program = denest::parse(&mut cx, "a | (b & c) :- not (d & e).").unwrap();
    let result = passes::paper().run(&mut cx, &program);
    assert!(matches!(result, Err(PassError::Ir(IrError::LimitExceeded { limit: Limit::Ids, .. }))));
}

#[test]
fn the_built_in_passes_need_only_the_public_api() {
    let (mut cx, program) = parsed("a | (b & c) :- not (d <-> e).");
    let from_outside = crate::passes::compact().run(&mut cx, &program).unwrap();
    assert_eq!(from_outside, passes::compact().run(&mut cx, &program).unwrap());
}

#[test]
fn a_pipeline_within_another_may_leave_a_ground_program_for_the_grounder() {
    let text = "h :- (not a : not (q(1) & q(2))).";
    let nested = crate::support::denest(&["translate", "--passes", "distributive"], text);
    assert_eq!(nested.status, Some(0), "{}", nested.stderr);
    assert_eq!(nested, crate::support::denest(&["translate", "--pipeline", "distributive"], text));
}
