import functools
import importlib.metadata
import threading
import time

import clingo
import pytest
from clingo import ast

import denest

SINKS = "sink(X) :- node(X), not exists Y (edge(X,Y))."


def answers(control, parts=(("base", ()),)):
    control.ground(parts)
    with control.solve(yield_=True) as models:
        return sorted(sorted(map(str, model.symbols(shown=True))) for model in models)


def test_translate_gives_text_for_clingo():
    assert denest.translate(SINKS) == "sink(X) :- node(X), not edge(X,_).\n"


def test_dialect_and_pipeline_are_chosen_by_name():
    assert denest.translate("a :- b; c.").startswith("a :- b, c.\n")
    assert denest.translate("a :- b; c.", dialect="nlp").startswith("a :- b.\na :- c.\n")
    assert "aux_" in denest.translate("a :- b | c.", pipeline="paper")
    with pytest.raises(ValueError, match="pipeline"):
        denest.translate("a.", pipeline="other")


def test_add_keeps_parts_and_constants():
    control = clingo.Control(["0", "-c", "n=2"])
    denest.add(control, "#const n = 1. p(n). #program step(t). q(t) :- p(t) or t = 3.")
    steps = [("step", [clingo.Number(t)]) for t in (1, 2, 3)]
    assert answers(control, [("base", []), *steps]) == [["p(2)", "q(2)", "q(3)"]]


def test_a_program_without_labels_hides_nothing():
    control = clingo.Control(["0"])
    control.add("other.")
    denest.add(control, "{a}.")
    assert answers(control) == [["a", "other"], ["other"]]


def test_load_follows_includes_and_reads_files_as_saved(tmp_path):
    (tmp_path / "main.lp").write_bytes(b'\xef\xbb\xbf#include "rules.lp". % caf\xe9\r\n#show sink/1.')
    (tmp_path / "rules.lp").write_text(SINKS)
    (tmp_path / "graph.lp").write_text("node(1..2). edge(1,2).")
    control = clingo.Control()
    denest.load(control, tmp_path / "main.lp", str(tmp_path / "graph.lp"))
    assert answers(control) == [["sink(2)"]]


def test_errors_carry_their_places(tmp_path):
    with pytest.raises(denest.Error) as caught:
        denest.translate("a.\nh(X) :- p(X) or q.")
    [diagnostic] = caught.value.diagnostics
    assert (diagnostic.file, diagnostic.line) == ("<text>", 2)
    assert f"<text>:2:{diagnostic.column}" in str(caught.value)
    with pytest.raises(denest.Error, match="cannot read"):
        denest.load(clingo.Control(), tmp_path / "missing.lp")


def test_warnings_are_pythons():
    with pytest.warns(UserWarning, match="<text>:1:"):
        denest.translate("r :- (c -> f ; e).")


@pytest.mark.parametrize("text", ["(" * 10**6, "p(" * 10**6, "a\0.", 'p("\0").'], ids=range(4))
def test_hostile_input_is_an_error(text):
    with pytest.raises(denest.Error):
        denest.translate(text)


def test_other_threads_run_meanwhile():
    text, ticks = "".join(f"h({i},X) :- n(X), (a(X) or b({i},X)).\n" for i in range(100_000)), 0
    worker = threading.Thread(target=denest.translate, args=[text])
    worker.start()
    while worker.is_alive():
        time.sleep(0.001)
        ticks += 1
    assert ticks > 10


LABELLED = "h(X) :- n(X), (a(X) or b(X)), (c(X) or not d(X)), not exists Y (e(X,Y) and (a(Y) or b(Y)))."


def test_clingo_never_shows_a_name_that_starts_with_a_hash():
    control = clingo.Control()
    with ast.ProgramBuilder(control) as builder:

        class Rename(ast.Transformer):
            def visit_Function(self, node):
                return node.update(name="#l") if node.name == "l" else node

        text = "n(1..2). l(1,1). h(X) :- n(X), not l(X,_)."
        ast.parse_string(text, lambda statement: builder.add(Rename()(statement)))
    control.ground([("base", [])])
    with control.solve(yield_=True) as models:
        model = models.model()
        for symbols in (model.symbols(shown=True), model.symbols(atoms=True)):
            assert sorted(map(str, symbols)) == ["h(2)", "n(1)", "n(2)"]


def test_labels_are_hidden_and_hide_nothing():
    assert "aux_" in denest.translate(LABELLED)
    control = clingo.Control()
    denest.add(control, LABELLED)
    control.add("n(1). a(1). other.")
    with control.backend() as backend:
        backend.add_rule([backend.add_atom(clingo.Function("built"))])
    assert answers(control) == [["a(1)", "built", "h(1)", "n(1)", "other"]]
    assert not [name for name, _, _ in control.symbolic_atoms.signatures if "aux" in name or name == "denest"]


@pytest.mark.parametrize("shows", ["#show h/1.", "#show. #show h(X) : h(X)."])
def test_a_show_in_any_call_holds_for_all(shows):
    for add in (denest.add, clingo.Control.add):
        control = clingo.Control()
        add(control, f"n(1). a(1). {shows}")
        denest.add(control, LABELLED)
        assert answers(control) == [["h(1)"]]


def test_text_gets_show_lines_only_for_labels():
    assert denest.translate("x.") == "x.\n"
    assert "#show x/0." in denest.translate("x. y. #show x/0.")
    assert "#show h/1." in denest.translate(LABELLED)


def test_add_takes_a_part_whose_labels_keep_the_steps_apart():
    control = clingo.Control()
    denest.add(control, text="a(1). c(1). d(2). #defined b/1.")
    denest.add(control, "s", ["t"], "h(t) :- (a(t) or b(t) or a(t+5)), (c(t) or d(t) or c(t+5)).")
    steps = [("s", [clingo.Number(t)]) for t in (1, 2)]
    assert answers(control, [("base", []), *steps]) == [["a(1)", "c(1)", "d(2)", "h(1)"]]
    with pytest.raises(ValueError, match="names"):
        denest.add(control, "s. a", [], "b.")
    with pytest.raises(TypeError):
        denest.add(control, "s", ["t"])


def test_clingos_messages_name_the_users_file_and_line(tmp_path):
    path, messages = tmp_path / "mine.lp", []
    path.write_text("n(0). a(0).\n\ng :- missing.\nh(6/X) :- n(X) or a(X).\np(1/0).\n")
    control = clingo.Control(logger=lambda _, message: messages.append(message))
    denest.load(control, path)
    control.ground([("base", [])])
    assert {message.partition(": info")[0] for message in messages} == {
        f"{path}:{line}:1" for line in (3, 4, 5)
    }


def test_facts_and_what_is_like_them_go_to_clingo_as_text():
    text = "p(1). q(1..9). r :- p(1). h(X) :- p(X)."
    quiet, other = denest._native.translate(text, [], "clingo", "compact", True).quiet_and_other()
    assert (quiet.split("\n")[:3], other.strip()) == (["p(1).", "q(1..9).", "r :- p(1)."], "h(X) :- p(X).")


def test_clingo_dl_rewrites_the_statements(tmp_path):
    from clingodl import ClingoDLTheory

    text = """task(1..2). long(1). #defined slow/1. #defined odd/1.
    &diff{ 0 - s(T) } <= -3 :- task(T), (long(T) or slow(T)), (T < 2 or odd(T)).
    &diff{ s(1) - s(2) } <= -2. #show long/1."""
    (tmp_path / "dl.lp").write_text(text)
    for parse, source in [(denest.parse_string, text), (denest.parse_files, [tmp_path / "dl.lp"])]:
        theory, control = ClingoDLTheory(), clingo.Control()
        theory.register(control)
        with ast.ProgramBuilder(control) as builder:
            parse(source, functools.partial(theory.rewrite_ast, add=builder.add))
        control.ground([("base", [])])
        theory.prepare(control)
        with control.solve(yield_=True, on_model=theory.on_model) as models:
            assignment = theory.assignment(models.model().thread_id)
            assert {str(name): value for name, value in assignment} == {"s(1)": 3, "s(2)": 5}


def test_the_version_is_the_packages():
    assert denest.__version__ == importlib.metadata.version("denest")


def test_add_takes_the_keywords_of_clingos_add():
    control = clingo.Control()
    denest.add(control, program="a :- b or c. b.")
    denest.add(control, name="s", parameters=["t"], program="p(t).")
    assert answers(control, [("base", []), ("s", [clingo.Number(1)])]) == [["a", "b", "p(1)"]]


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16"])
@pytest.mark.filterwarnings("ignore:.*not UTF-8")
def test_files_are_decoded_as_by_the_command(tmp_path, encoding):
    (tmp_path / "price.lp").write_bytes('p("5 €").'.encode(encoding))
    control = clingo.Control()
    denest.load(control, tmp_path / "price.lp")
    assert answers(control) == [['p("5 €")']]


def test_the_wheel_has_its_licence_and_its_readme():
    package = importlib.metadata.distribution("denest")
    assert "MIT License" in package.read_text("licenses/LICENSE")
    readme = package.read_text("METADATA")
    exec(readme.split("```python")[1].split("```")[0], {})
