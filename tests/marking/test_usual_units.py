"""Givens are printed in an engineer's units, and a student who does not convert them is told so."""

import numpy as np
import pytest

from tests.documents.sheet_samples import problem, sheet, statement
from tests.marking.by_hand import chain
from tests.marking.claims import Problem
from tests.marking.scripts import METHOD, model, modes

INERTIAS, LENGTHS, DIAMETERS = (2.3, 3.7, 1.6), np.array([0.5, 0.9, 0.7]), np.array([0.036, 0.052, 0.044])
SEGMENTS = [[n, n + 1, float(LENGTHS[n]), float(DIAMETERS[n])] for n in range(3)]
SHAFT = {"inertias": list(INERTIAS), "segments": SEGMENTS, "shear_modulus": 80e9}
FLOORS, STOREYS = (45e3, 41e3, 33e3), (62e6, 47e6, 29e6)


@pytest.mark.parametrize(
    ("family", "given", "settings", "printed"),
    [
        ("shaft/modes", SHAFT, "", ("36mm", "0.5m", "80GPa", "Workinkilograms,newtons,metres,radiansandseconds")),
        ("building/modes", chain(FLOORS, STOREYS), "", ("62MN/m", "kg", "Workinkilograms")),
        ("building/modes", chain([260, 130], [2e5, 1e5]), 'units = "US"', ("0.26kip·s²/in", "200kip/in", "Workinpo")),
        ("shaft/modes", {"springs": [[0, 1, 45e3], [1, 2, 2e6]]}, "", ("45kN·m/rad", "2000kN·m/rad")),
        ("chain/free-response", {"x0": [0.012, 0]}, "", ("12mm",)),
        ("matrices/modes", {"M": [[1, 0], [0, 2]], "K": [[5e6, -2e6], [-2e6, 2e6]]}, "", ("N/m",)),
    ],
)
def test_the_sheet(family, given, settings, printed):
    text = statement(sheet(problem(family, settings=settings, **given))).replace(" ", "")
    assert [words for words in printed if words not in text] == []
    assert ("Workin" in text) == (family != "matrices/modes")


@pytest.mark.parametrize(
    ("diameters", "modulus", "words"),
    [
        (DIAMETERS, 80, "the values in GPa had not been converted to Pa"),
        (1000 * DIAMETERS, 80, "the values in mm and GPa had not been converted to m and Pa"),
        (DIAMETERS * [63 / 36, 1, 1], 80e9, "d1 were 63 mm, not 36"),
    ],
)
def test_a_forgotten_prefix_costs_one_slip_and_is_named_in_the_printed_unit(diameters, modulus, words):
    stiffnesses = modulus * np.pi * diameters**4 / 32 / LENGTHS
    script = Problem("shaft/modes", SHAFT, settings=METHOD).script(**modes(*model(INERTIAS, stiffnesses)))
    assert (script.named, script.score) == ({"misread-given": words}, 8.5)


def test_where_that_leaves_only_a_power_of_ten_the_message_gives_the_conversion():
    mass, stiffness = model(FLOORS, np.divide(STOREYS, 1e6))
    building = Problem("building/modes", chain(FLOORS, STOREYS), settings=METHOD)
    answers = {"M": mass, "K": stiffness, **modes(mass, stiffness)}
    assert list(building.script(**answers).named) == ["power-of-ten"]
    assert "1 MN/m = 10⁶ N/m" in building.marks(**answers)["K"].message
