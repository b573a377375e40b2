import re
from dataclasses import replace
from functools import cache
from html import unescape
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from grader.assignment.assignment_file import parse_assignment
from grader.assignment.sheet import Exercise, Sheet
from grader.assignment.student import Student
from grader.documents.report import report_html
from grader.documents.report_statistics import Group, compare_variants, summarise_mistakes, summarise_parts, traits
from grader.marking.results import Mark, Result, ReviewItem
from problem_bank.generation import draw_variant
from problem_bank.registry import family, systems
from problem_bank.sampling import SeededRandom, VariantSpec

ASSIGNMENT = parse_assignment('[[problem]]\nid = "p1"\nsystem = "chain"\ntask = "modes"\npoints = 12', Path("a.toml"))
HOSTILE = '<script>alert("x")</script> \\ \' مريم'


@cache
def exercise(size=2, ends="fixed-free"):
    problem = ASSIGNMENT.problems[0]
    request = VariantSpec(choices={"size": (size,), "ends": (ends,), "orientation": ("horizontal",)})
    variant = draw_variant(problem.family, request, SeededRandom("report"))
    return Exercise(problem, variant, variant.asked())


def student(number, earned, set_=None, name="", mistake=None):
    """`earned` has a share for each part, or is None for a student who sent nothing."""
    set_ = set_ or exercise()
    who = Student(f"s{number}", name or f"Sample Student {number}")
    marks = []
    for part, share in zip(set_.parts, [0] * len(set_.parts) if earned is None else earned, strict=True):
        out_of, named = set_.out_of[part.name], None if share else mistake
        verdict = "correct" if share else "mistake" if named else "wrong"
        marks.append(Mark("p1", part.name, "1", verdict, named, share * out_of, out_of, share * out_of))
    score = None if earned is None else sum(mark.points for mark in marks)
    return Sheet(ASSIGNMENT, who, (set_,)), Result(who, tuple(marks), score, 12, automatic=score)


def apart(students):
    return [sheet for sheet, _ in students], [result for _, result in students]


def by_variant(students):
    return [{"p1": sheet.exercises[0].variant} for sheet, _ in students], apart(students)[1]


def report(students, review=()):
    return report_html(apart(students)[0], *by_variant(students), review, lambda who: f"feedback/{who.id}.html")


def words(html):
    return " ".join(unescape(re.sub(r"<(style|script)>.*?</\1>|<[^>]*>", " ", html, flags=re.S)).split())


def test_difficulty_and_discrimination_agree_with_scipy():
    random = np.random.default_rng(3)
    earned = (random.random((60, 4)) < random.random((60, 1))).astype(float)
    students = [student(n, row) for n, row in enumerate(earned)] + [student(60, None)]
    summaries = summarise_parts(*apart(students))
    assert [summary.part.name for summary in summaries] == ["omega1", "omega2", "mode1", "mode2"]
    for column, summary in zip(earned.T, summaries, strict=True):
        assert summary.students == 60
        assert summary.earned == pytest.approx(column.mean())
        assert summary.discrimination == pytest.approx(stats.pearsonr(column, earned.sum(axis=1) - column).statistic)


def test_a_part_is_judged_on_those_who_were_set_it():
    students = [student(1, [0] * 4), student(2, [1] * 6, exercise(3))]
    found = {summary.part.name: (summary.students, summary.earned) for summary in summarise_parts(*apart(students))}
    assert found["omega1"] == (2, 0.5)
    assert found["omega3"] == (1, 1)


def test_a_dropped_part_has_no_difficulty():
    set_ = replace(exercise(), problem=replace(ASSIGNMENT.problems[0], drop=("omega1",)))
    assert re.search(r"p1 \.omega1 Natural frequency ω₁ 1 dropped", words(report([student(1, [1] * 4, set_)])))


def test_a_student_counts_once_for_a_mistake():
    students = [
        student(1, [0, 0, 0, 0], mistake="sign"),
        student(2, [0, 1, 1, 1], mistake="omega-squared"),
        student(3, [0, 1, 1, 1], mistake="omega-squared"),
    ]
    found = [(m.id, [who.id for who in m.students], m.points_lost) for m in summarise_mistakes(apart(students)[1])]
    assert found == [("omega-squared", ["s2", "s3"], 6), ("sign", ["s1"], 12)]
    assert "Gave ω² instead of ω 2 students (67%) The roots of the characteristic equation" in words(report(students))


def dealt(random, count, chance_by_ends):
    kinds = [(random.choice([2, 3]), random.choice(list(chance_by_ends))) for _ in range(count)]
    return [
        student(n, random.random(2 * size) < chance_by_ends[ends], exercise(int(size), str(ends)))
        for n, (size, ends) in enumerate(kinds)
    ]


def test_a_harder_kind_is_found():
    students = dealt(np.random.default_rng(4), 90, {"fixed-free": 0.85, "fixed-fixed": 0.5, "free-fixed": 0.85})
    lower = [(group.trait, group.value) for group in compare_variants(*by_variant(students)) if group.lower]
    assert lower == [("ends", "fixed-fixed")]
    assert "In p1 , supports: fixed-fixed" in words(report(students))


def test_fair_classes_are_seldom_flagged():
    """Five comparisons each. Without allowing for that, about a quarter of the classes would be."""
    random, fair = np.random.default_rng(5), dict.fromkeys(("fixed-free", "fixed-fixed", "free-fixed"), 0.8)
    flagged = sum(
        any(group.lower for group in compare_variants(*by_variant(dealt(random, 40, fair)))) for _ in range(40)
    )
    assert flagged <= 5


def test_a_tiny_group_or_a_tiny_gap_is_not_flagged():
    students = [student(n, [1] * 4) for n in range(30)] + [student(n, [0] * 6, exercise(3)) for n in range(30, 34)]
    assert [group.chance for group in compare_variants(*by_variant(students))] == [None, None]
    assert "Too few students" in report(students)
    assert not Group("p1", "size", 3, 5000, 0.78, 0.80, 0.0001).lower


def test_traits_are_read_from_the_variant():
    pinned = {"masses": (1, 1, 1, 1), "springs": ((0, 1, 9), (1, 2, 9), (2, 3, 9), (2, 4, 9)), "force": (0, 0, 5, 0)}
    variant = draw_variant(family("branched", "impedance"), VariantSpec(pinned=pinned), SeededRandom("traits"))
    assert dict(traits(variant)) == {"size": 4, "damped": False, "forced": "3", "branch": 2, "branches": 2}


@pytest.mark.parametrize("system", systems())
def test_every_system_has_traits(system):
    variant = draw_variant(family(system, "equations"), VariantSpec(), SeededRandom("traits"))
    assert dict(traits(variant))["size"] == len(variant.key.model.mass)


def test_missing_is_not_zero():
    text = words(report([student(1, [1] * 4), student(2, [0] * 4), student(3, None)]))
    assert "Sent work 2 of 3" in text
    assert "Mean score 50%" in text
    assert "1 student sent nothing" in text
    assert "s2 0 0%" in text
    assert "s3 missing" in text


@pytest.mark.parametrize(
    ("earned", "expected"),
    [([], "There are no students."), ([None], "Sent work 0 of 1"), ([[1, 1, 1, 0]], "Median score 75%")],
)
def test_the_smallest_classes(earned, expected):
    text = words(report([student(n, shares) for n, shares in enumerate(earned)]))
    assert expected in text
    assert not re.search(r"\b(nan|None)\b", text)


def test_users_text_stays_text_and_nothing_is_fetched():
    review = [ReviewItem("unreadable", HOSTILE, who, "p1", "omega1", HOSTILE, HOSTILE, 3) for who in ("s1", HOSTILE)]
    html = report([student(1, [0] * 4, name=HOSTILE, mistake="sign")], review)
    assert html.count("<script") == 1
    assert words(html).count(HOSTILE) == 10
    assert not re.search(r"\son\w+=|\ssrc=|<link|https?:|url\(", html)


@pytest.fixture
def table(page):
    page.set_content(
        report(
            [
                student(1, [1, 1, 1, 0], name="Sample Zoë", mistake="omega-squared"),
                student(2, None),
                student(10, [1] * 4, name=HOSTILE),
                student(3, [0] * 4),
            ]
        )
    )
    return lambda: page.locator("#students tbody tr:visible td:first-of-type").all_inner_texts()


def test_sorting_from_the_keyboard_keeps_the_missing_last(page, table):
    page.get_by_role("button", name="Score").focus()
    page.keyboard.press("Enter")
    assert table() == ["s3", "s1", "s10", "s2"]
    page.keyboard.press("Space")
    assert table() == ["s10", "s1", "s3", "s2"]
    assert page.locator("[aria-sort=descending]").inner_text() == "Score"
    page.get_by_role("button", name="Id").click()
    assert table() == ["s1", "s2", "s3", "s10"]


def test_searching_by_name_id_or_mistake(page, table):
    for query, found in (("ZOE", ["s1"]), ("s10", ["s10"]), ("gave ω", ["s1"]), ("<script>", ["s10"]), ("(", ["s10"])):
        page.get_by_role("searchbox").fill(query)
        assert table() == found
    assert page.locator("output").inner_text() == "1 of 4 shown"
    assert page.locator("#students tbody tr:visible a").get_attribute("href") == "feedback/s10.html"


def test_the_report_fits_a_phone(page, table):
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360
