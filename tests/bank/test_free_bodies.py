"""The arrows of the free-body diagrams are read back from the SVG, added up, and compared with the matrices."""

import re
from itertools import combinations, pairwise
from xml.etree import ElementTree

import numpy as np
import pytest

from problem_bank.figures.canvas import LOAD, MOTION
from problem_bank.registry import systems
from tests.bank.test_figures import SVG, assert_legible, everywhere, labels, links, outlines, variant

LINKED = ["chain", "building", "branched", "network", "shaft", "geared", "pendulum", "string", "levers"]
ROW = list(pairwise(range(4)))
DAMPED_ROW = {"springs": links(ROW), "dampers": links([*ROW, (2, 0), (3, 0)]), **everywhere(3)}
LONE = {"springs": [[0, 1, 5], [1, 0, 7]], "dampers": [[1, 0, 2], [0, 1, 3]], "force": [1]}
COMPLETE = links(combinations(range(7), 2))
STAR = links([(0, 1), *((1, n) for n in range(2, 7))])
UPSIDE_DOWN = links([(3, 0), (3, 1), (5, 3), (1, 2), (1, 4), (5, 6)])


def arrows(figure, pen):
    """Each label of this colour, with the tip and the direction of its arrow. The two are drawn in one order."""
    root = ElementTree.fromstring(figure.svg)
    heads = [outlines(path)[0] for path in root.iter(f"{SVG}path") if path.get("fill") == pen.colour]
    written = zip(labels(root), root.iter(f"{SVG}text"), strict=True)
    texts = [label for label, text in written if text.get("fill") == pen.colour]
    steps = [tip - (one + other) / 2 for tip, one, other, _ in heads]
    return [(label.text, head[0], step / abs(step)) for label, head, step in zip(texts, heads, steps, strict=True)]


def on_each_body(drawn):
    """The labels of each body's arrows, with 1 for one that points the way of its coordinate and -1 otherwise."""
    bodies = []
    for figure in drawn.system.free_bodies(drawn.dynamic_loads):
        assert_legible(figure, tallest=400)
        written = labels(ElementTree.fromstring(figure.svg))
        centres = [label.centre for label in written if re.fullmatch(r"[mI]\N{ACUTE ACCENT}?\d", label.text)]
        row = [[] for _ in centres]
        for text, tip, heading in arrows(figure, LOAD):
            n = min((abs(tip - at), n) for n, at in enumerate(centres) if names(text, len(bodies) + n + 1))[1]
            _, its_tip, positive = arrows(figure, MOTION)[n]
            if drawn.system.name in ("shaft", "geared"):
                sense = (heading / (tip - centres[n])).imag * (positive / (its_tip - centres[n])).imag
            elif drawn.system.name == "levers" and text[0] == "F":  # about the pivot, which is at y = 0
                sense = (heading / (tip - centres[n].real)).imag * (positive / (its_tip - centres[n].real)).imag
            else:
                sense = (heading / positive).real
            row[n].append((text, np.sign(sense)))
        bodies += row
    return bodies


def names(text, body):
    return str(body) in re.findall(r"[xẋθ˙F](\d)", text)


def assert_arrows_give_the_matrices(drawn):
    model, size = drawn.system.nominal, drawn.system.size
    found = {"k": np.zeros((size, size)), "c": np.zeros((size, size))}
    bodies, loaded = on_each_body(drawn), set()
    for row, acting in enumerate(bodies):
        for text, sense in acting:
            if text[0] == "F":
                assert sense == 1 and text[1] == str(row + 1)
                loaded.add(row + 1)
                continue
            damper = text[0] == "c"
            assert damper == bool(re.search("[ẋ˙]", text))
            value = (model.dampers if damper else model.springs)[int(re.match(r"\w(\d+)", text)[1]) - 1].value
            for minus, column in re.findall(r"(− )?[xẋθ]˙?(\d)", text):
                found["c" if damper else "k"][row, int(column) - 1] -= sense * value * (-1 if minus else 1)
    assert found["k"] == pytest.approx(np.array(model.stiffness, float))
    assert found["c"] == pytest.approx(np.array(model.damping, float))
    assert loaded == {n for n, force in enumerate(drawn.givens.get("force", ()), 1) if force}

    figures = drawn.system.free_bodies(drawn.dynamic_loads)
    told = " ".join(figure.description for figure in figures).replace("\N{COMBINING DOT ABOVE}", "˙")
    for acting, words in zip(bodies, told.split("Free-body diagram of ")[1:], strict=True):
        for text, sense in acting:
            way = re.search(rf"{re.escape(text)} acts (to the \w+|\w+)", words)[1]
            positive = re.search(r"positive ([^:]+):", words)[1]
            assert (way in (positive, "to the right")) == (sense > 0)


@pytest.mark.parametrize(("system", "size"), [(name, size) for name in LINKED for size in systems()[name].sizes])
def test_the_arrows_on_each_body_add_up_to_its_rows(system, size):
    assert_arrows_give_the_matrices(variant(system, "equations", style="multiples", size=size))
    assert_arrows_give_the_matrices(variant(system, pinned=everywhere(size)))


@pytest.mark.parametrize(
    ("system", "pinned"),
    [
        *(
            ("chain", {**given, "orientation": way})
            for given in (DAMPED_ROW, LONE)
            for way in ("horizontal", "hanging")
        ),
        ("building", DAMPED_ROW),
        ("shaft", DAMPED_ROW),
        ("shaft", LONE),
        ("network", {"springs": COMPLETE, "dampers": COMPLETE, **everywhere(6)}),
        ("branched", {"springs": STAR, "dampers": STAR, **everywhere(6)}),
        ("branched", {"springs": UPSIDE_DOWN, "dampers": links([(0, 3)])}),
        ("branched", {"springs": links([(1, 2), (1, 3), (1, 4)]), "dampers": links([(0, 2)])}),
    ],
)
def test_crowded_and_unusual_bodies(system, pinned):
    assert_arrows_give_the_matrices(variant(system, pinned=pinned))


def test_a_spring_acts_on_the_face_that_it_is_attached_to():
    drawn = variant("branched", "equations", pinned={"springs": links([(0, 2), (2, 1), (2, 3)])})
    (figure,) = drawn.system.free_bodies({})
    above = [(text, tip.imag < 0) for text, tip, _ in arrows(figure, LOAD)]
    assert above == [
        ("k2(x2 − x1)", True),
        ("k1 x2", True),
        ("k2(x2 − x1)", False),
        ("k3(x3 − x2)", False),
        ("k3(x3 − x2)", True),
    ]


def test_the_pulleys_arrows_give_its_matrices():
    drawn = variant("pulley", pinned={"r": 0.5, "k1": 3000, "k2": 5000, "c": 7, "force": [1, 1]})
    (figure,) = drawn.system.free_bodies(drawn.dynamic_loads)
    assert_legible(figure)
    held, carried, torque, lifting, damper, force = arrows(figure, LOAD)
    (_, tip, turn), (_, _, down) = arrows(figure, MOTION)
    assert [held[0], carried[0], lifting[0], damper[0]] == ["k1 r θ", "k2(x − r θ)", "k2(x − r θ)", "c ẋ"]
    axle = (held[1].real + carried[1].real) / 2
    moment = [
        np.sign((heading / (at - axle)).imag * (turn / (tip - axle)).imag) for _, at, heading in (held, carried, torque)
    ]
    along = [round((heading / down).real) for *_, heading in (lifting, damper, force)]
    first, second = 3000 * np.array([0.5, 0]), 5000 * np.array([-0.5, 1])
    rows = [0.5 * (moment[0] * first + moment[1] * second), along[0] * second]
    assert -np.array(rows) == pytest.approx(np.array(drawn.system.nominal.stiffness))
    assert (moment[2], along[1:]) == (1, [-1, 1])


def test_the_cylinders_arrows_give_its_matrices():
    given = {"masses": [4, 6, 2], "springs": [3000, 5000], "radii": [0.3, 0.1], "force": [1, 1, 1]}
    drawn = variant("cylinder", pinned=given)
    (figure,) = drawn.system.free_bodies(drawn.dynamic_loads)
    assert_legible(figure)
    acting = [arrow for arrow in arrows(figure, LOAD) if arrow[0][0] != "F"]
    assert [text for text, *_ in acting] == ["k1 x1", "P", "k2 e", "P", "k2 e"]
    down = [round(heading.imag) for *_, heading in acting]
    axle, (_, tip, turn) = acting[0][1].real, arrows(figure, MOTION)[1]
    cord, rim = (np.sign((heading / (at - axle)).imag * (turn / (tip - axle)).imag) for _, at, heading in acting[1:3])
    # Each quantity is its coefficients of the three accelerations and then of the three displacements.
    unit = np.eye(6)
    spring = 5000 * (unit[5] - unit[3] + 0.3 * (unit[4] - unit[3]) / 0.1)
    tension = (4 * 0.3**2 / 2 * (unit[1] - unit[0]) / 0.1 - rim * 0.3 * spring) / (cord * 0.1)
    rows = [
        4 * unit[0] - down[0] * 3000 * unit[3] - down[1] * tension - down[2] * spring,
        6 * unit[1] - down[3] * tension,
        2 * unit[2] - down[4] * spring,
    ]
    assert np.array(rows) == pytest.approx(np.hstack([drawn.system.nominal.mass, drawn.system.nominal.stiffness]))


def test_only_loads_that_vary_in_time_are_shown():
    assert variant("chain", pinned={"force": [0, -5, 0]}).dynamic_loads == {2: "F2 cos ωt"}
    assert variant("chain", "forced-response", pinned={"force": [5, 0]}).dynamic_loads == {1: "F1(t)"}
    assert variant("chain", "reciprocity").dynamic_loads == {}


@pytest.mark.parametrize("size", [2, 3, 6])
@pytest.mark.parametrize(("system", "ends"), [("beam", "cantilever"), ("beam", "simply-supported"), ("string", None)])
def test_unit_loads_deflect_the_drawing_as_the_flexibility_says(system, ends, size):
    given = {"masses": [1] * size, "spans": [0.5] * (size + (ends != "cantilever"))}
    drawn = variant(system, "flexibility", pinned=given)
    depths = []
    for figure in drawn.system.unit_load_cases():
        assert_legible(figure)
        paths = ElementTree.fromstring(figure.svg).iter(f"{SVG}path")
        depths += [outlines(path)[0][0].imag for path in paths if path.get("fill") == "#000"]
    flexibility = np.array(drawn.system.nominal.flexibility).T.ravel()
    assert np.array(depths) / max(depths) == pytest.approx(flexibility / flexibility.max(), abs=0.005)


@pytest.mark.parametrize(("ends", "size"), [("fixed-fixed", 2), ("fixed-free", 2), ("fixed-fixed", 6)])
def test_neighbouring_elements_share_an_angle(ends, size):
    written = assert_legible(variant("torsion-bar", "equations", ends=ends, size=size).system.taken_apart())
    shared = [f"θ{n}" for n in range(1, size + 1) for _ in "lr"]
    expected = ["fixed", *shared, "fixed"] if ends == "fixed-fixed" else ["fixed", *shared[:-1]]
    assert [label.text for label in written if label.text != "L"] == expected
