import threading
import time

import clingo
import pytest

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
