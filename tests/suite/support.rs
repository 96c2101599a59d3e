use std::io::Write;
use std::process::{Command, Stdio};

use denest::solve::{Budget, Builtin, Solver};
use denest::verify::strategy::Shape;
use denest::{
    AtomSet, Context, Disjunctive, Form, Guarantees, Pass, PassError, Program, emit, passes, syntax,
};
use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

pub(crate) const DENEST: &str = env!("CARGO_BIN_EXE_denest");

/// How many cases a long comparison takes. `docs/architecture.md` lists the long runs.
pub(crate) fn cases() -> u32 {
    std::env::var("DENEST_CASES").map_or(600, |count| count.parse().unwrap())
}

/// Runs `test` on `cases` values, the same ones on every run.
pub(crate) fn for_all<S: Strategy>(strategy: S, cases: u32, test: impl Fn(S::Value)) {
    let config = Config { cases, failure_persistence: None, ..Config::default() };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let outcome = runner.run(&strategy, |value| {
        test(value);
        Ok(())
    });
    outcome.unwrap_or_else(|error| panic!("{error}"));
}

pub(crate) fn for_programs(shape: Shape, cases: u32, test: impl Fn(&mut Context, &Program)) {
    for_all(shape.programs(), cases, |sample| {
        let mut cx = Context::new();
        let program = sample.build(&mut cx).unwrap();
        test(&mut cx, &program);
    });
}

pub(crate) fn for_pairs(shape: Shape, cases: u32, test: impl Fn(&mut Context, &Program, &Program)) {
    for_all((shape.programs(), shape.programs()), cases, |(first, second)| {
        let mut cx = Context::new();
        let (first, second) = (first.build(&mut cx).unwrap(), second.build(&mut cx).unwrap());
        test(&mut cx, &first, &second);
    });
}

pub(crate) fn parsed(text: &str) -> (Context, Program) {
    let mut cx = Context::new();
    let program = denest::parse(&mut cx, text).unwrap();
    (cx, program)
}

pub(crate) fn compacted(text: &str) -> (Context, Program) {
    let (mut cx, program) = parsed(text);
    let output = passes::compact().run(&mut cx, &program).unwrap();
    (cx, output)
}

pub(crate) fn union(first: &Program, second: &Program) -> Program {
    let mut both = first.clone();
    both.merge(second).unwrap();
    both
}

/// The sets as text, sorted, with repeats.
pub(crate) fn shown(cx: &Context, sets: impl IntoIterator<Item = AtomSet>) -> Vec<String> {
    let mut shown: Vec<_> = sets.into_iter().map(|set| cx.display(&set).to_string()).collect();
    shown.sort();
    shown
}

pub(crate) fn solved_by(solver: &dyn Solver, cx: &Context, program: &Program) -> Vec<String> {
    let answer_sets = solver.solve(Disjunctive::new(cx, program).unwrap(), &Budget::new()).unwrap();
    shown(cx, answer_sets.map(Result::unwrap))
}

pub(crate) fn solved(cx: &Context, program: &Program) -> Vec<String> {
    solved_by(&Builtin, cx, program)
}

pub(crate) fn by_definition(cx: &Context, program: &Program) -> Vec<String> {
    shown(cx, denest::semantics::equilibrium_models(cx, program).unwrap())
}

pub(crate) type Writer =
    fn(Disjunctive<'_>, emit::Options, &mut Vec<u8>) -> Result<(), emit::EmitError>;

pub(crate) const CLINGO: Writer =
    |it, options, out| emit::gringo(it.context(), it.program(), options, out);
pub(crate) const DLV: Writer = |program, options, out| emit::dlv(program, options, out);
pub(crate) const ASPIF: Writer = |program, options, out| emit::aspif(program, options, out);

pub(crate) fn written(
    writer: Writer,
    cx: &Context,
    program: &Program,
    options: emit::Options,
) -> String {
    let mut text = Vec::new();
    writer(Disjunctive::new(cx, program).unwrap(), options, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

/// A pass made of a function.
pub(crate) struct Custom<F> {
    pub(crate) forms: (Form, Form),
    pub(crate) guarantees: Guarantees,
    pub(crate) run: F,
}

pub(crate) fn custom<F>(requires: Form, produces: Form, guarantees: Guarantees, run: F) -> Custom<F>
where
    F: Fn(&mut Context, &Program) -> Result<Program, PassError> + Send + Sync,
{
    Custom { forms: (requires, produces), guarantees, run }
}

impl<F: Fn(&mut Context, &Program) -> Result<Program, PassError> + Send + Sync> Pass for Custom<F> {
    fn name(&self) -> &str {
        "custom"
    }

    fn requires(&self) -> Form {
        self.forms.0
    }

    fn produces(&self, _: Form) -> Form {
        self.forms.1
    }

    fn guarantees(&self) -> Guarantees {
        self.guarantees
    }

    fn run(&self, cx: &mut Context, program: &Program) -> Result<Program, PassError> {
        (self.run)(cx, program)
    }
}

#[derive(Debug, PartialEq)]
pub(crate) struct Run {
    pub(crate) status: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

pub(crate) fn run(command: &mut Command, input: impl AsRef<[u8]>) -> Run {
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.env_remove("CLICOLOR_FORCE").spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
    std::thread::spawn(move || stdin.write_all(&input));
    let output = child.wait_with_output().unwrap();
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code(), stdout, stderr }
}

pub(crate) fn denest(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    run(Command::new(DENEST).args(arguments), input)
}

/// Asserts exit status 2, no standard output, and a short message with each of `words`.
#[track_caller]
pub(crate) fn assert_refused(run: &Run, words: &[&str]) {
    assert_eq!((run.status, run.stdout.as_str()), (Some(2), ""), "{}", run.stderr);
    assert!(words.iter().all(|word| run.stderr.contains(word)), "{}", run.stderr);
    assert!(run.stderr.len() < 1000, "{}", run.stderr);
}

/// What real clingo finds for `input`, in the format of [`shown`]. It shares no code with `Clingo`.
pub(crate) fn clingo_answers(input: &str) -> Vec<String> {
    const SCRIPT: &str = "
import clingo, sys, tempfile
text, control = sys.stdin.buffer.read().decode(), clingo.Control(['0', '-Wnone'])
if text.startswith('asp '):
    with tempfile.NamedTemporaryFile('wb') as file:
        file.write(text.encode())
        file.flush()
        control.load_aspif([file.name])
else:
    control.add('base', [], text)
control.ground([('base', [])])
for model in control.solve(yield_=True):
    line = '{' + ', '.join(sorted(map(str, model.symbols(shown=True)))) + '}\\n'
    sys.stdout.buffer.write(line.encode())
";
    let run = run(Command::new("python3").args(["-c", SCRIPT]), input);
    assert_eq!(run.status, Some(0), "{}", run.stderr);
    let mut answers: Vec<_> = run.stdout.lines().map(str::to_owned).collect();
    answers.sort();
    answers
}

pub(crate) fn read_into(cx: &mut Context, text: &str) -> Program {
    syntax::read(cx, [syntax::Source::new("in.lp", text)], None).unwrap().program
}

pub(crate) fn read_as_clingo(cx: &mut Context, text: &str) -> Program {
    let source = syntax::Source::new("in.lp", text).dialect(syntax::Dialect::Clingo);
    syntax::read(cx, [source], None).unwrap().program
}

/// What real clingo finds for each of `inputs`, from one process.
pub(crate) fn clingo_answers_of_each(inputs: &[String]) -> Vec<Vec<String>> {
    const SCRIPT: &str = "
import clingo, json, sys
def answers(text):
    control = clingo.Control(['0', '-Wnone', '--eq=0'])
    try:
        control.add('base', [], text)
        control.ground([('base', [])])
    except RuntimeError:
        return ['refused']
    models = control.solve(yield_=True)
    found = {frozenset(model.symbols(atoms=True)): sorted(map(str, model.symbols(shown=True))) for model in models}
    return sorted('{' + ', '.join(shown) + '}' for shown in found.values())
json.dump([answers(text) for text in json.load(sys.stdin)], sys.stdout)
";
    let run =
        run(Command::new("python3").args(["-c", SCRIPT]), serde_json::to_vec(inputs).unwrap());
    assert_eq!(run.status, Some(0), "{}", run.stderr);
    serde_json::from_str(&run.stdout).unwrap()
}

/// What real clingo makes of one program.
#[derive(Debug, PartialEq)]
pub(crate) struct Grounded {
    /// Its messages, but for those about atoms that no rule defines.
    pub(crate) messages: Vec<String>,
    pub(crate) has_only_facts: bool,
}

/// Grounds each of `inputs`, in one process.
pub(crate) fn clingo_grounding_of_each(inputs: &[String]) -> Vec<Grounded> {
    const SCRIPT: &str = "
import clingo, json, sys
def grounded(text):
    messages = []
    control = clingo.Control(['-Wno-atom-undefined'], lambda code, message: messages.append(message))
    control.add('base', [], text)
    control.ground([('base', [])])
    return messages, all(atom.is_fact for atom in control.symbolic_atoms)
json.dump([grounded(text) for text in json.load(sys.stdin)], sys.stdout)
";
    let run =
        run(Command::new("python3").args(["-c", SCRIPT]), serde_json::to_vec(inputs).unwrap());
    assert_eq!(run.status, Some(0), "{}", run.stderr);
    let found: Vec<(Vec<String>, bool)> = serde_json::from_str(&run.stdout).unwrap();
    found
        .into_iter()
        .map(|(messages, has_only_facts)| Grounded { messages, has_only_facts })
        .collect()
}

/// What real clingo finds for each of `inputs` after `base`, and after each of `step(1)` and `step(2)`.
pub(crate) fn clingo_steps_of_each(inputs: &[String]) -> Vec<Vec<String>> {
    const SCRIPT: &str = "
import clingo, json, sys
def answers(text):
    control, lines = clingo.Control(['0', '-Wnone', '--eq=0']), []
    parts = [('base', [])] + [('step', [clingo.Number(t)]) for t in (1, 2) if '#program' in text]
    try:
        control.add('base', [], text)
        for at, part in enumerate(parts):
            control.ground([part])
            models = control.solve(yield_=True)
            found = {frozenset(model.symbols(atoms=True)): sorted(map(str, model.symbols(shown=True))) for model in models}
            lines += sorted(f'{at}: ' + '{' + ', '.join(shown) + '}' for shown in found.values())
    except RuntimeError:
        return ['refused']
    return lines
json.dump([answers(text) for text in json.load(sys.stdin)], sys.stdout)
";
    let run =
        run(Command::new("python3").args(["-c", SCRIPT]), serde_json::to_vec(inputs).unwrap());
    assert_eq!(run.status, Some(0), "{}", run.stderr);
    serde_json::from_str(&run.stdout).unwrap()
}
