"""Importing our file changes no cell but the scored students' in the one column, whatever was graded meanwhile."""

import itertools
import random

import pytest

from grader.assignment.student import Student
from grader.gradebooks import Score, Scores, fill_gradebook
from tests.gradebooks.importers import IMPORTERS, WORDS, Site, email, number

TITLES = ("HW 1.1", "HW 11", "HW 1", "HW 1+", "HW 1-1", "HW 1.10", "Quiz, part 2", "Übung (2)")


def draw_site(dice):
    titles = dice.sample(TITLES, dice.randint(1, 5))
    maxima = {title: dice.choice((5, 12.5, 100, 1000)) for title in titles}
    site = Site(dice.randint(1, 7), maxima, dice.choice(titles), dice.choice(list(WORDS)))
    for n, title in itertools.product(site.students, titles):
        site.grades[n, title] = dice.choice((None, None, 0, 1.25, maxima[title]))
    site.comments = {n: dice.choice(("", 'See me; "soon", please')) for n in site.students}
    return site


@pytest.mark.parametrize("lms", IMPORTERS)
def test_import_changes_only_the_scored_cells(lms):
    importer, worksheet = IMPORTERS[lms], lms == "moodle-worksheet"
    for seed in range(150):
        dice = random.Random(seed)
        site = draw_site(dice)
        item, maximum = site.item, site.maxima[site.item]
        site.locked = {n for n in site.students if worksheet and dice.random() < 0.2}
        points = {n: dice.choice((None, 0, 2, 4, 8)) for n in site.students}
        remarks = {n: dice.choice(("", "", "Late")) for n in site.students}
        students = [Student(number(n), f"Sample Student {n}", email(n), (("username", f"s{n}"),)) for n in points]
        scores = Scores(item, 8, tuple(map(Score, students, points.values(), remarks.values())))
        given = maximum if lms == "moodle" else None
        export = fill_gradebook(lms, scores, "download.csv", importer.download(site), maximum=given)

        ours = {n: pytest.approx(p / 8 * maximum, abs=0.0051) for n, p in points.items() if p is not None}
        ours = {n: grade for n, grade in ours.items() if n not in site.locked}
        changing = sum(site.grades[n, item] is not None and site.grades[n, item] != ours[n] for n in ours)
        assert any(note.startswith(f"{changing} existing grade") for note in export.notes), seed
        assert not any("ASSUMED" in warning or "refuse" in warning for warning in export.warnings), seed

        site.newer = {cell for cell in site.grades if dice.random() < 0.15}
        site.grades |= dict.fromkeys(site.newer, 4.44)
        stale = {n for n in ours if (n, item) in site.newer}
        if lms == "moodle" and stale:
            ours = {}
        elif worksheet:
            ours = {n: grade for n, grade in ours.items() if n not in stale}
        grades = site.grades | {(n, item): grade for n, grade in ours.items()}
        comments = site.comments | {n: remarks[n] for n in ours if worksheet and remarks[n]}
        importer.upload(site, export.data)
        assert (site.grades, site.comments) == (grades, comments), seed
