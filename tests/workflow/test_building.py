"""The builder's forms, and what they do to the file."""

import re
import tomllib
from datetime import date, datetime
from pathlib import Path
from typing import get_args

import pytest

from grader.assignment.assignment_file import parse_assignment
from grader.assignment.schema import AssignmentTable, ColumnsTable, ParameterTable, PartTable, ProblemTable
from grader.workflow.building import problems
from grader.workflow.building.controls import Ticks
from grader.workflow.building.document import rewritten
from grader.workflow.building.drafts import draft_of, new_draft
from grader.workflow.building.editing import Page
from grader.workflow.building.faults import faults_in
from grader.workflow.building.fields import fields_of
from grader.workflow.building.problem_form import GIVEN_CONTROLS
from grader.workflow.building.revision import apply_revision, propose_revision
from grader.workflow.issue.generate import generate
from grader.workflow.store.folder import Folder
from problem_bank.givens import Form, Given
from problem_bank.registry import families

CHAIN = '[[problem]]\nsystem = "chain"\ntask = "modes"\nsize = 2\n'
COMMENTED = '''# Autumn
title = "One"   # as in the LMS
colour = "red"

# The easy one
[[problem]]
system = "chain"
task = "modes"
text = """
[[problem]]
"""

[problem.ranges]
masses = [1, 4]   # light

[charges]
slip = 0.1   # lenient

# The hard one
[[problem]]
system = "shaft"
task = "holzer"
points = 12   # of 22
'''


def typed(source, place, boxes):
    lists = {f"set.{key}": [value] if isinstance(value, str) else value for key, value in boxes.items()}
    page = Page(source, place)
    assert lists.keys() <= {field.name for field in fields_of(page.sections)}
    return page.with_typed(lists)


def shown(source, place, key):
    page = Page(source, place)
    [field] = [field for field in fields_of(page.sections) if field.name == f"set.{key}"]
    value = page.table
    for step in field.key:
        value = value.get(step)
    return field.control.shown(value)


def test_every_key_of_an_assignment_can_be_set(tmp_path):
    texts = {"title": "T", "course": "C", "instructions": "a\nb", "seed": "007", "units": "US", "paper": "letter"}
    texts |= {"templates": "own", "scheme": "method", "timezone": "Asia/Tokyo", "attempts": "best"}
    others = {
        "digits": ("5", 5),
        "tolerance": ("0.7", 0.007),
        "withhold_answers": ("on", True),
        "exam": ("on", True),
        "practice": ("on", True),
        "online": ("on", True),
        "opens": (["2027-03-01", ""], date(2027, 3, 1)),
        "late_days": ("2", 2),
        "feedback": ("after-due", "after-due"),
        "tries": ("4", 4),
        "lms_maximum": ("12.5", 12.5),
        "credit": (["hz-for-rad", "50"], {"hz-for-rad": 0.5}),
        "charges": (["hz-for-rad", "5%"], {"hz-for-rad": 0.05}),
        "due": (["2027-03-05", "17:00"], datetime(2027, 3, 5, 17)),
        "late_penalty": ("10", 0.1),
        "extensions": (["007", "2027-03-08", ""], {"007": date(2027, 3, 8)}),
        "day_first": ("false", False),
        "questions": (["Response 1", "p1.omega1"], {"Response 1": "p1.omega1"}),
    }
    columns = {name: name.upper() for name in ColumnsTable.model_fields}
    boxes = texts | {k: box for k, (box, _) in others.items()} | {f"columns.{k}": v for k, v in columns.items()}
    source = typed(CHAIN, None, boxes)
    table = tomllib.loads(source)
    assert table == texts | {k: v for k, (_, v) in others.items()} | {"columns": columns} | tomllib.loads(CHAIN)
    assert table.keys() == AssignmentTable.model_fields.keys()
    (tmp_path / "own").mkdir()
    assert not faults_in(source, tmp_path)


def test_every_key_of_a_problem_can_be_set():
    texts = {"id": "a", "title": "T", "text": "{m}", "picture": "p.svg", "picture_description": "D"}
    texts |= {"values": "multiples", "units": "US", "scheme": "parts"}
    parameters = {"m": {"range": [1, 2], "step": 0.5, "unit": "kg", "about": "mass"}, "k": {"value": 3}}
    part = {"id": "x", "ask": "Find", "answer": "2*k", "unit": "m"}
    others = {
        "parts": (["omega1", "M"], ["M", "omega1"]),
        "points": ("7.5", 7.5),
        "drop": (["M"], "M"),
        "digits": ("3", 3),
        "tolerance": ("2", 0.02),
        "work_table": ("on", True),
        "show_matrices": ("", False),
        "parameters": (["m", "1", "2", "0.5", "kg", "mass", "k", "3", "", "", "", ""], parameters),
        "claimed": (["omega1", "3 Hz"], {"omega1": "3 Hz"}),
        "part": (list(part.values()), [part]),
    }
    nested = {"weights.omega1": "2", "credit.wrong": "10", "charges.slip": "20", "ranges.K": ["1", "2"]}
    boxes = texts | {k: box for k, (box, _) in others.items()} | nested | {"given.M": ["m", "", "", "2*m"]}
    source = typed("[[problem]]\nsize = 2", 0, {"system": "matrices"})
    source = typed(typed(source, 0, {"task": ["holzer"]}), 0, {"parts": ["omega1", "M", "K"]})
    [table] = tomllib.loads(typed(source, 0, boxes))["problem"]
    assert table == texts | {k: v for k, (_, v) in others.items()} | {
        "system": "matrices",
        "task": "holzer",
        "size": 2,
        "weights": {"omega1": 2},
        "credit": {"wrong": 0.1},
        "charges": {"slip": 0.2},
        "ranges": {"K": [1, 2]},
        "given": {"M": [["m", 0], [0, "2*m"]]},
    }
    assert table.keys() - {"size"} == ProblemTable.model_fields.keys()
    assert part.keys() == PartTable.model_fields.keys()
    assert {*parameters["m"], *parameters["k"]} == ParameterTable.model_fields.keys()


GIVENS = {
    "number": (["−2.5"], -2.5),
    "count": (["3"], 3),
    "list": (["2 1 3"], (2, 1, 3)),
    "links": (["0", "1", "300", "", "", "", "1", "2", "2e2"], ((0, 1, 300), (1, 2, 200))),
    "segments": (["0", "1", "0.6", "0.03"], ((0, 1, 0.6, 0.03),)),
    "matrix": (["2", "", "-k", "1"], ((2, 0), ("-k", 1))),
    "vectors": (["1, 2", "1, -1"], ((1, 2), (1, -1))),
    "points": (["0", "2", "1", "5"], ((0, 2), (1, 5))),
    "word": (["b"], "b"),
    "words": (["b", "a"], ("b", "a")),
}


@pytest.mark.parametrize("form", sorted(set(get_args(Form)) - {"range", "record"}))
def test_every_form_of_given_can_be_set(form):
    spec, (boxes, expected) = Given("x", form, "", signed=True, words=("a", "b")), GIVENS[form]
    control = GIVEN_CONTROLS[form](spec, 2)
    stored = control.stored(boxes, None)
    assert spec.checked(stored) == expected and control.stored(control.shown(stored), stored) == stored


def test_every_system_and_task_offers_all_that_it_declares():
    covering = {key: each for each in families() for key in (each.system, each.task)}
    for family in set(covering.values()):
        problem = {"system": family.system.name, "task": family.task.name, "values": family.styles[0]}
        fields = {field.key: field for field in fields_of(Page(rewritten("", {"problem": [problem]}), 0).sections)}
        for name, choice in family.choices.items():
            control = fields[name,].control
            assert isinstance(control, Ticks) and tuple(control.options) == choice.options
        for name, spec in family.specs.items():
            assert spec.form == "record" or ("ranges" if spec.form == "range" else "given", name) in fields


def test_an_edit_changes_its_own_line_and_no_other():
    assert typed(COMMENTED, 1, {"points": "15"}) == COMMENTED.replace("= 12 ", "= 15 ")
    assert typed(COMMENTED, 0, {"ranges.masses": ["2", "4"]}) == COMMENTED.replace("[1, 4]", "[2, 4]")
    edited = typed(COMMENTED, None, {"title": "Two", "charges.slip": "20"})
    assert edited == COMMENTED.replace("One", "Two").replace("0.1 ", "0.2 ")


def test_a_problem_moves_with_its_comments_and_keeps_its_id():
    source = problems.moved(COMMENTED, 1, 0)
    assert problems.problem_ids(tomllib.loads(source)) == ["p2", "p1"]
    assert re.findall("# .*", source) == [
        f"# {words}"
        for words in ("Autumn", "as in the LMS", "The hard one", "of 22", "lenient", "The easy one", "light")
    ]
    source = problems.copied(problems.removed(source, 0), 0, retired=["p2"])
    first, second = tomllib.loads(source)["problem"]
    assert second == first | {"id": "p3"} and "hard" not in source


@pytest.mark.parametrize(
    "source", ['problem = [{ system = "chain", task = "modes" }] # kept\n', f"{CHAIN}given.masses = [1, 2] # kept\n"]
)
def test_other_layouts_of_a_file_can_be_edited(source):
    edited = typed(typed(source, 0, {"given.springs": ["0", "1", "5"]}), None, {"credit.wrong": "5"})
    table = tomllib.loads(problems.copied(edited, 0))
    assert [p["given"]["springs"] for p in table["problem"]] == [[[0, 1, 5]]] * 2 and "# kept" in edited


def test_a_renamed_parameter_keeps_its_place_and_the_others_their_form():
    source = f"{CHAIN}[problem.parameters]\nm = [1, 2]\nk = 3  # fixed\n"
    boxes = shown(source, 0, "parameters")
    edited = typed(source, 0, {"parameters": ["mass", *boxes[1:]]})
    assert edited.endswith("mass = [1, 2]\nk = 3  # fixed\n")


def test_a_matrix_follows_the_size():
    source = typed(CHAIN.replace("chain", "matrices"), 0, {"given.C": ["4", "", "", ""]})
    larger = typed(source, 0, {"size": ["3"]})
    larger = typed(larger, 0, {"given.C": shown(larger, 0, "given.C")})
    assert tomllib.loads(larger)["problem"][0]["given"]["C"] == [[4, 0, 0], [0, 0, 0], [0, 0, 0]]
    smaller = typed(larger, 0, {"size": ["2"]})
    assert typed(smaller, 0, {"given.C": shown(smaller, 0, "given.C")}) == source


def test_the_usual_parts_are_ticked_and_can_be_returned_to():
    usual = Page(CHAIN, 0).sections
    [control] = [field.control for field in fields_of(usual) if field.key == ("parts",)]
    chosen = typed(CHAIN, 0, {"parts": [*control.shown(None), "period1"]})
    assert set(parse_assignment(chosen, Path()).problems[0].request.parts) == {*control.asked, "period1"}
    assert typed(chosen, 0, {"parts": ["*", *shown(chosen, 0, "parts")]}) == CHAIN


@pytest.mark.parametrize(
    ("place", "key", "boxes", "said"),
    [
        (None, "tolerance", ["50"], "at most 20%"),
        (None, "digits", ["3.5"], "whole number"),
        (None, "due", ["", "17:00"], "Give a date"),
        (None, "charges", ["hz-for-rad", "10"], "Choose marking for method"),
        (None, "extensions", ["s1", "2027-03-05", "", "s1", "2027-03-06", ""], "Two rows are for s1"),
        (None, "questions", ["", "p1.omega1"], "nothing in its first box"),
        (0, "points", ['"ten'], "Type a number"),
        (0, "ranges.masses", ["", "4"], "Type a number"),
        (0, "ranges.masses", ["4", ""], "both From and To"),
        (0, "ranges.masses", ["4", "2"], "lower end first"),
        (0, "given.masses", ["2 kg, 3"], "without units"),
        (0, "given.springs", ["0", "1", ""], "Fill in every box"),
        (0, "parameters", ["m", "1", "2", "", "", ""], "no formula uses it"),
        (0, "part", ["x", "", "1", ""], "Fill in its question"),
        (0, "part", ["x", "Find", "2*omgea1", ""], "omega1"),
        (0, "part", ["x", "Find", "1", "blobs"], "cannot be read"),
    ],
)
def test_what_is_not_valid_is_kept_and_explained_at_its_field(place, key, boxes, said):
    source = typed(CHAIN, place, {key: boxes})
    assert shown(source, place, key)[: len(boxes)] == boxes
    [fault] = faults_in(source, Path())
    assert fault.problem == place and fault.field(fields_of(Page(source, place).sections)).name == f"set.{key}"
    assert said in fault.message and not re.search(r"toml|\[problem|`|quotes", fault.message)


def test_a_setting_left_from_another_system_can_be_emptied():
    source = typed(typed(CHAIN, 0, {"ends": ["fixed-free"]}), 0, {"system": "pendulum"})
    assert [fault.key for fault in faults_in(source, Path())] == [("ends",)]
    assert not faults_in(typed(source, 0, {"ends": ""}), Path())


def test_a_merge_keeps_both_peoples_problems_and_edits():
    base = problems.copied(CHAIN, 0)
    mine = problems.added(typed(base, 1, {"points": "3"}), {"system": "beam"})
    theirs = problems.added(problems.moved(base, 1, 0), {"system": "shaft"})
    merged = tomllib.loads(problems.merged(base, mine, theirs))["problem"]
    assert [(p["id"], p["system"], p.get("points")) for p in merged] == [
        ("p2", "chain", 3),
        ("p1", "chain", None),
        ("p3", "shaft", None),
        ("p4", "beam", None),
    ]


def test_a_picture_never_replaces_another_or_the_file(tmp_path):
    draft = new_draft(tmp_path, CHAIN, {"a.png": b"1"})
    assert draft.add_picture("a.png", b"2") != "a.png" and draft.add_picture("assignment.toml", b"2") != draft.file.name
    assert (draft.home / "a.png").read_bytes() == b"1" and draft.source == CHAIN


def test_changes_from_the_form_count_as_edits_of_the_kept_copy(tmp_path):
    file, roster, folder = tmp_path / "a.toml", tmp_path / "r.csv", Folder(tmp_path / "hw")
    file.write_text(original := f"due = 2027-03-05\n\n{CHAIN}", encoding="utf-8")
    roster.write_text("student_id\ns1\ns2\n", encoding="utf-8")
    generate(file, roster, folder.root, formats=["html"])

    def change(boxes):
        draft = draft_of(tmp_path, "hw", folder)
        draft.change("", lambda source: typed(source, None, boxes))
        revision = propose_revision(draft, folder)
        apply_revision(revision)
        return [student.id for student in revision.rewritten]

    assert change({"extensions": ["s2", "2027-03-09", ""]}) == ["s2"] and not list(folder.root.rglob("*.pdf"))
    generate(file, roster, folder.root, formats=["html"])
    assert "extensions" in folder.assignment.read_text(encoding="utf-8")
    assert change({"extensions": ["", "", ""]}) == ["s2"]
    assert folder.assignment.read_text(encoding="utf-8") == original
