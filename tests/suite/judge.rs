//! What the instantiator and the checks make of large aggregates, constants, directives and parts.

use std::process::Command;

use denest::semantics::ground_with_directives;
use denest::solve::{Budget, Builtin, Solver};
use denest::syntax::{Dialect, Source, read};
use denest::verify::Checker;
use denest::verify::strategy::Texts;
use denest::{Context, Disjunctive, FnPass, Form, Guarantees, PassError, emit, passes};

use crate::support::{cases, denest, read_into, run};

/// The counterexample, if there is one, to a pass that turns `before` into `after`.
fn fault(before: &'static str, after: &'static str) -> Option<String> {
    let mut cx = Context::new();
    let program = read_into(&mut cx, before);
    let replace = move |cx: &mut Context, input: &denest::Program| {
        let is_whole = *input == read_into(cx, before);
        Ok::<_, PassError>(if is_whole { read_into(cx, after) } else { input.clone() })
    };
    let pass = FnPass::new("replace", replace)
        .handling_variables()
        .guaranteeing(Guarantees::STRONGLY_FAITHFUL);
    let error = Checker::new(&pass).all(&mut cx, &program).err()?;
    Some(error.counterexample().unwrap_or_else(|| panic!("{before}: {error}")).to_string())
}

#[test]
fn directives_and_parts_are_judged_by_their_effect() {
    for (before, right, wrong) in [
        (
            "{p(1..2)}. #show f(X) : p(X).",
            "{p(1..2)}. #show f(X) : p(X), not not p(X).",
            "{p(1..2)}.",
        ),
        (
            "{p(1..2)}. :~ p(X). [2,X]",
            "{p(1..2)}. :~ p(X). [1,X,a] :~ p(X). [1,X,b]",
            "{p(1..2)}. :~ p(X). [2]",
        ),
        ("#external x. h :- x.", "#external x. [false] h :- x.", "#external x. [free] h :- x."),
        ("#const k = 1+1. p(k).", "p(1+1).", "p(k+0)."),
        ("#program more. p.", "#program more. p :- #true.", "p."),
        ("#program step(t). p(t).", "#program step(u). p(u).", "#program step(t). p(1)."),
        (
            "{e(1,2)}. #edge (X,Y) : e(X,Y).",
            "{e(1,2)}. #edge (U,V) : e(U,V).",
            "{e(1,2)}. #edge (X,X) : e(X,Y).",
        ),
    ] {
        assert_eq!(fault(before, right), None);
        assert!(fault(before, wrong).is_some(), "{wrong}");
    }
}

#[test]
fn a_counterexample_shows_what_the_pass_wrote() {
    for after in ["h(X) :- not n(X).", "h(X) :- n(X), X > 1."] {
        let found = fault("h(X) :- n(X).", after).unwrap();
        assert!(found.lines().any(|line| line == after), "{found}");
    }
}

#[test]
fn large_aggregates_and_anonymous_variables_are_judged() {
    for (text, plain) in [
        ("p(1..2). c(N) :- N = {p(_)}.", "p(1..2). c(2)."),
        ("p(1..40). c(N) :- N = #count{ X : p(X) }.", "p(1..40). c(40)."),
        (
            "p(1..12). {p(13)}. c(N) :- N = #sum{ -X : p(X) }.",
            "p(1..12). {p(13)}. c(-91) :- p(13). c(-78) :- not p(13).",
        ),
        (
            "p(1..12). {p(0)}. c(N,M) :- N = #min{ X : p(X) }, M = #max{ X : p(X) }.",
            "p(1..12). {p(0)}. c(0,12) :- p(0). c(1,12) :- not p(0).",
        ),
        ("p(1..11). p(12) :- #count{ X : p(X) } != 11.", "p(1..11)."),
        ("p(c). #sum{ X : a : p(X); 1/0 : b : p(c) }.", "p(c)."),
        ("p(2). a :- p(V), exists V (V = -V).", "p(2). a."),
        ("a(X) :- X = X*2-1.", "a(1)."),
        ("c(N) :- N = { 0..2 != 1 }.", "c(2)."),
        ("#const a = b*2. #const b = 1+1. #const z = 1/0. p(a;-a). q(z).", "p(4;-4)."),
    ] {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, plain).unwrap();
        let run = denest(&["equiv", "-", file.path().to_str().unwrap()], text);
        assert_eq!(run.stdout, "equivalent\n", "{text}: {}", run.stderr);
    }
}

/// `text` as clingo reads it, and its answer sets with all parts ground, with shown terms and costs as atoms.
fn judged(text: &str) -> Option<(String, Vec<Vec<String>>)> {
    let mut cx = Context::new();
    let source = Source::new("", text).dialect(Dialect::Clingo);
    let program = read(&mut cx, [source], None).unwrap().program;
    // The acyclicity check of `#edge` is recorded, not made.
    let theory =
        ground_with_directives(&mut cx, &program).ok().filter(|_| !text.contains("#edge"))?;
    if theory.subexpressions(&cx).len() > 500 {
        return None;
    }
    let atoms = theory.atoms(&cx).into_iter().map(|atom| cx.display(atom).to_string());
    let steps: Vec<_> = atoms.filter(|atom| atom.starts_with("__ground")).collect();
    let mut all_shown = denest::Program::new(&cx);
    all_shown.extend(&theory);
    let flat = passes::compact().run(&mut cx, &all_shown).unwrap();
    let budget = Budget::new().at_most(200);
    let sets: Vec<_> =
        Builtin.solve(Disjunctive::new(&cx, &flat).unwrap(), &budget).unwrap().collect();
    // clingo also declares an external `x(…)` whose condition is merely possible.
    let is_kept = |atom: &String| {
        let is_observed = atom.starts_with("__show") || atom.starts_with("__cost");
        is_observed || !["__", "aux_", "x("].iter().any(|start| atom.starts_with(start))
    };
    let mut answers: Vec<Vec<_>> = (sets.iter().map(|set| {
        set.as_ref().unwrap().iter().map(|&atom| cx.display(atom).to_string()).collect::<Vec<_>>()
    }))
    .filter(|atoms| steps.iter().all(|step| atoms.contains(step)))
    .map(|atoms| atoms.into_iter().filter(is_kept).collect())
    .collect();
    answers.iter_mut().for_each(|atoms| atoms.sort());
    answers.sort();
    answers.dedup();
    let mut plain = Vec::new();
    emit::gringo(&cx, &program, emit::Options::new(), &mut plain).unwrap();
    (sets.len() < 200).then(|| (String::from_utf8(plain).unwrap(), answers))
}

/// `DENEST_CASES=30000` is the long run.
#[test]
#[ignore = "needs clingo 5.8"]
fn clingo_agrees_with_the_judge() {
    const SCRIPT: &str = "
import clingo, json, sys
def answer(model):
    names = [str(atom) for atom in model.symbols(atoms=True) if not atom.match('x', 1)] + [f'__show({t})' for t in model.symbols(terms=True)]
    return sorted(set(names + [f'__cost({p},{c})' for p, c in zip(model.priority, model.cost) if c]))
def answers(text):
    control = clingo.Control(['0', '-Wnone', '--eq=0', '--opt-mode=enum'])
    try:
        control.add('base', [], text)
        control.ground([('base', []), ('more', [])] + [('step', [clingo.Number(t)]) for t in (1, 2)])
        return sorted(map(list, {tuple(answer(model)) for model in control.solve(yield_=True)}))
    except RuntimeError:
        return None
json.dump([answers(text) for text in json.load(sys.stdin)], sys.stdout)
";
    let texts = Texts::new(Form::HtLiteral, 0).take(cases() as usize);
    let (texts, expected): (Vec<_>, Vec<_>) = texts.filter_map(|text| judged(&text)).unzip();
    assert!(texts.len() > cases() as usize * 3 / 4, "only {} are judged", texts.len());
    let run =
        run(Command::new("python3").args(["-c", SCRIPT]), serde_json::to_vec(&texts).unwrap());
    let found: Vec<Option<Vec<Vec<String>>>> =
        serde_json::from_str(&run.stdout).expect(&run.stderr);
    // denest takes a name for a bound, since it may be a constant. clingo refuses where it is none.
    let compared: Vec<_> = (0..texts.len()).filter(|&at| found[at].is_some()).collect();
    assert!(compared.len() > texts.len() * 99 / 100, "clingo reads only {}", compared.len());
    let mut wrong: Vec<_> =
        compared.iter().copied().filter(|&at| Some(&expected[at]) != found[at].as_ref()).collect();
    wrong.sort_by_key(|&at| texts[at].len());
    let report =
        |&at: &usize| format!("{}  judge {:?}, clingo {:?}", texts[at], expected[at], found[at]);
    let reports: Vec<_> = wrong.iter().map(report).collect();
    println!("{} programs were compared", compared.len());
    assert!(wrong.is_empty(), "{} differ:\n{}", wrong.len(), reports.join("\n"));
}
