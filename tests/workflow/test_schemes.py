"""The method scheme, from the assignment file to the review list."""

import json
import tomllib

import pytest

from tests.workflow.classroom import LONG, edit, run

METHOD = 'scheme = "method"\ndigits = 4\n'
USUAL = '[[problem]]\nid = "p1"\nsystem = "chain"\ntask = "modes"\nsize = 2\n'
# M = diag(2, 1) and K = [900, -300; -300, 300] have the roots 150 and 600.
PINNED = USUAL + "given = { masses = [2, 1], springs = [[0, 1, 600], [1, 2, 300]] }\n"
RIGHT = {"M": "[2, 0; 0, 1]", "K": "[900, -300; -300, 300]", "omega1": "12.25", "omega2": "24.49"}
RIGHT |= {"mode1": "[1, 2]", "mode2": "[1, -1]"}
RESULTS = ["omega1", "omega2", "mode1", "mode2"]


def parts(room):
    stored = json.loads((room.private / "variants.json").read_bytes())
    return {student["id"]: student["variants"]["p1"]["parts"] for student in stored["students"]}


def send(room, answers, *options):
    file = room.write("answers.csv", [LONG, *(("s1", "p1", *item) for item in answers.items())])
    return {row["part"]: row for row in json.loads(run("grade", room.root, file, "--json", *options).out)}


@pytest.mark.parametrize(("settings", "asked"), [("", RESULTS), (METHOD, ["M", "K", *RESULTS])])
def test_the_usual_parts_include_the_model_only_under_the_method_scheme(room, settings, asked):
    assert parts(room.issue(settings, USUAL))["s1"] == asked


def test_a_change_of_scheme_keeps_the_sheets_until_a_reissue(room):
    room.issue("", USUAL)
    givens = room.givens()
    room.prepare(METHOD, USUAL, ids=("s1", "s2", "s3", "late"))
    assert "keeps the parts that it was issued with" in room.generate().err
    assert parts(room) == dict.fromkeys(("s1", "s2", "s3", "late"), RESULTS)
    room.generate("--reissue")
    assert parts(room)["s1"] == ["M", "K", *RESULTS]
    assert room.givens()["s1"] == givens["s1"]


def test_an_issued_folder_can_be_marked_again_by_the_method(room):
    room.issue("", PINNED)
    in_hertz = {name: RIGHT[name] for name in RESULTS} | {"omega1": "1.949", "omega2": "3.898"}
    assert send(room, in_hertz, "--no-documents")["omega1"]["score"] == 5
    edit(room.kept, "[[problem]]", 'scheme = "method"\n[[problem]]')
    room.grade()
    assert room.scores()["s1"] == 8.5


@pytest.mark.parametrize("withheld", [False, True])
def test_the_reason_is_stored_and_reaches_feedback_unless_answers_are_withheld(room, withheld):
    room.issue(f"{METHOD}withhold_answers = {str(withheld).lower()}", PINNED)
    reason = send(room, RIGHT | {"omega2": "29.39"})["omega2"]["reason"]
    assert "correct value by 20%" in reason
    assert reason in (room.results / "marks.json").read_text(encoding="utf-8")
    [page] = (room.results / "feedback").iterdir()
    assert ("correct value by 20%" in page.read_text(encoding="utf-8")) != withheld


@pytest.mark.parametrize(("settings", "kinds"), [("digits = 4", []), (METHOD, ["near-call"])])
def test_a_near_call_is_reviewed_under_the_method_scheme_until_its_points_are_set(room, settings, kinds):
    room.issue(settings, PINNED)
    send(room, {name: RIGHT[name] for name in RESULTS} | {"mode1": "[1, 2.027]"}, "--no-documents")
    assert [item["kind"] for item in room.review()] == kinds
    room.override("s1", "p1.mode1", "--points", 1)
    assert room.review() == []


def test_new_files_and_blocks_to_paste_have_the_scheme_and_four_figures(tmp_path):
    run("init", tmp_path, "--example")
    files = [tomllib.loads((tmp_path / name).read_text(encoding="utf-8")) for name in ("assignment.toml", "car.toml")]
    printed = run("families", "shaft/holzer").out
    [block] = tomllib.loads(printed[printed.index("[[problem]]") :])["problem"]
    assert [(each["scheme"], each["digits"]) for each in (*files, block)] == [("method", 4)] * 3
    assert block["parts"][:3] == ["M", "K", "table"]
