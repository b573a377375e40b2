"""Figures are read back from their SVG, with none of the code that drew them."""

import math
import re
from itertools import combinations, pairwise, product
from typing import NamedTuple
from xml.etree import ElementTree

import pytest
import typst

from problem_bank.figures.labels import names
from problem_bank.generation import checked_request, draw_variants
from problem_bank.registry import family, systems
from problem_bank.sampling import SeededRandom, VariantSpec

SVG = "{http://www.w3.org/2000/svg}"
DRAWN = sorted(set(systems()) - {"matrices"})
# Roughly the advance widths of Times Italic, in ems. Digits and other letters are 0.5.
WIDTHS = {"M": 0.833, "mGω": 0.722, "EFR": 0.611, "LT": 0.556, "Jckx": 0.444, "rs": 0.389, "I()": 0.333}
WIDTHS |= {"t,\xa0": 0.278, "−": 0.675, "˙": 0}
ADVANCES = {letter: width for letters, width in WIDTHS.items() for letter in letters}
WIDER_FONT = 1.12


def variant(system, task="impedance", seed=0, style="numbers", pinned=None, **choices):
    found = family(system, task)
    request = VariantSpec(style=style, pinned=pinned or {}, choices={name: (value,) for name, value in choices.items()})
    request = checked_request(found, request)
    return next(draw_variants(found, request, SeededRandom(system, task, str(seed), "0")))


class Label(NamedTuple):
    text: str
    low: complex
    high: complex

    @property
    def centre(self):
        return (self.low + self.high) / 2

    def holds(self, point):
        return self.low.real < point.real < self.high.real and self.low.imag < point.imag < self.high.imag

    def meets(self, other):
        apart, reach = self.centre - other.centre, (self.high - self.low + other.high - other.low) / 2
        return abs(apart.real) < reach.real and abs(apart.imag) < reach.imag


def labels(root):
    found = []
    for text in root.iter(f"{SVG}text"):
        runs = [(text.text, 11)]
        for span in text:
            runs += [(span.text, float(span.get("font-size", 11))), (span.tail, 11)]
        width = WIDER_FONT * sum(ADVANCES.get(letter, 0.5) * size for run, size in runs for letter in run or "")
        left = float(text.get("x")) - width * {"start": 0, None: 0.5, "end": 1}[text.get("text-anchor")]
        corner, words = complex(left, float(text.get("y"))), "".join(text.itertext()).replace("\xa0", " ")
        found.append(Label(words, corner - (5j if words[0] in "mcxrag" else 7.6j), corner + width + 2.3j))
    return found


def along_arc(start, rx, ry, _, large, sweep, dx, dy):
    """On the ellipse squeezed to a unit circle, the centre lies on the chord's perpendicular bisector."""
    chord = complex(dx / rx, dy / ry)
    rise = math.sqrt(max(0, 1 - abs(chord) ** 2 / 4))
    centre = chord / 2 + chord / abs(chord) * 1j * rise * (1 if large != sweep else -1)
    angle = 2 * math.asin(min(1, abs(chord) / 2))
    angle = (2 * math.pi - angle if large else angle) * (1 if sweep else -1)
    circle = (centre - centre * math.e ** (1j * angle * n / 16) for n in range(1, 17))
    return [start + complex(point.real * rx, point.imag * ry) for point in circle]


def outlines(path):
    lines = []
    for command, text in re.findall(r"([A-Za-z])([^A-Za-z]*)", path.get("d")):
        numbers = [float(number) for number in text.split()]
        if command in "Mm":
            lines.append([complex(*numbers) + (lines[-1][-1] if command == "m" else 0)])
        elif command == "a":
            lines[-1] += along_arc(lines[-1][-1], *numbers)
        else:
            lines[-1].append({"l": lines[-1][-1] + complex(*numbers), "z": lines[-1][0]}[command])
    return lines


def ink(root):
    """Points along every stroke, leaving out cords and rods where a body drawn later covers them."""
    points = []
    for path in root.iter(f"{SVG}path"):
        for line in outlines(path):
            if path.get("fill"):
                xs, ys = [point.real for point in line], [point.imag for point in line]
                cover = Label("", complex(min(xs), min(ys)), complex(max(xs), max(ys)))
                points = [point for point in points if not cover.holds(point)]
            for start, end in pairwise(line):
                steps = int(abs(end - start) / 3) + 1
                points += [start + (end - start) * n / steps for n in range(steps + 1)]
    return points


def assert_legible(figure, tallest=240):
    root = ElementTree.fromstring(figure.svg)
    assert {element.tag for element in root.iter()} <= {
        SVG + tag for tag in ("svg", "rect", "g", "path", "text", "tspan")
    }
    assert not any({"id", "class", "style"} & set(element.attrib) for element in root.iter())

    left, top, across, down = map(float, root.get("viewBox").split())
    assert figure.width <= 450 and figure.height <= tallest
    assert figure.width / across == pytest.approx(figure.height / down, rel=0.002)
    assert 11 * figure.width / across >= 8

    page, written, points = Label("", complex(left, top), complex(left + across, top + down)), labels(root), ink(root)
    assert all(map(page.holds, points + [corner for label in written for corner in label[1:]]))
    assert not [(one.text, other.text) for one, other in combinations(written, 2) if one.meets(other)]
    assert not [label.text for label in written if any(map(label.holds, points))]
    return written


def assert_sound(drawn, tallest=240):
    figure = drawn.figure()
    written = assert_legible(figure, tallest)
    symbols = set(names(drawn.system.elements).values())
    coordinates = [("θ" if turns else "x") + str(n) for n, turns in enumerate(drawn.system.rotations, 1)]
    symbols.update(["θ", "x"] if drawn.system.name == "pulley" else coordinates)
    assert symbols <= {word for label in written for word in re.findall(r"\w+", label.text)}
    assert symbols <= set(re.findall(r"\w+", figure.description))


def links(pairs):
    return [[i, j, 100 + 7 * i + j] for i, j in pairs]


def everywhere(size):
    return {"force": [1] * size}


@pytest.mark.parametrize(("system", "size"), [(name, size) for name in DRAWN for size in systems()[name].sizes])
def test_drawn_structures_are_clean(system, size):
    for seed in range(2):
        assert_sound(variant(system, "equations", seed, "multiples", size=size))
        assert_sound(variant(system, seed=seed, pinned=everywhere(size)))


@pytest.mark.parametrize("system", ["chain", "shaft", "levers", "torsion-bar", "beam"])
def test_all_end_conditions_are_clean(system):
    for ends, size in product(family(system, "impedance").choices["ends"].options, (2, 6)):
        assert_sound(variant(system, ends=ends, pinned=everywhere(size)))


@pytest.mark.parametrize("size", [3, 6])
@pytest.mark.parametrize(
    ("system", "more"),
    [("chain", {"orientation": "hanging"}), ("chain", {"orientation": "horizontal"}), ("shaft", {}), ("building", {})],
)
def test_dampers_beside_every_spring_and_to_the_ground(system, more, size):
    row = list(pairwise(range(size + 1)))
    dampers = row + [(0, mass) for mass in range(2, size + 1)]
    assert_sound(variant(system, pinned={"springs": links(row), "dampers": links(dampers), **everywhere(size), **more}))


@pytest.mark.parametrize("size", [3, 4, 5, 6])
def test_fully_connected_networks(size):
    every = links(combinations(range(size + 1), 2))
    assert_sound(variant("network", "modes", pinned={"springs": every}))
    assert_sound(variant("network", pinned={"springs": every, "dampers": every, **everywhere(size)}), tallest=380)


@pytest.mark.parametrize(
    ("springs", "dampers"),
    [
        ([(0, 1), (1, 2), (1, 3), (1, 4), (1, 5), (1, 6)], [(1, 2), (1, 6)]),
        ([(3, 0), (3, 1), (5, 3), (1, 2), (1, 4), (5, 6)], [(0, 3)]),
        ([(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (5, 6)], [(5, 6)]),
        ([(0, 1), (0, 4), (1, 2), (2, 3), (2, 4)], [(3, 4)]),
        ([(1, 2), (1, 3), (1, 4)], [(0, 2)]),
    ],
)
def test_any_tree(springs, dampers):
    assert_sound(variant("branched", pinned={"springs": links(springs), "dampers": links(dampers)}))


@pytest.mark.parametrize(
    ("system", "pinned"),
    [
        ("beam", {"spans": [0.01, 9, 0.01, 2]}),
        ("string", {"spans": [0.01, 9, 0.01]}),
        ("pendulum", {"lengths": [0.01, 9, 0.01]}),
        ("levers", {"mass_arm": 1, "spring_arm": 1}),
        ("levers", {"mass_arm": 1, "spring_arm": 0.01}),
        ("cylinder", {"radii": [1, 0.01]}),
        ("cylinder", {"radii": [1, 0.99]}),
    ],
)
def test_extreme_proportions(system, pinned):
    assert_sound(variant(system, pinned=pinned))


def placed(drawn):
    return {label.text: label.centre for label in labels(ElementTree.fromstring(drawn.figure().svg))}


def test_loads_come_from_the_task():
    def loads(drawn):
        return [text for text in placed(drawn) if text.startswith("F")]

    assert loads(variant("chain", "modes")) == []
    assert loads(variant("chain", "free-response")) == []
    assert loads(variant("chain", "reciprocity")) == ["F1", "F2"]
    assert loads(variant("chain", pinned={"force": [0, -5, 0]})) == ["F2 cos ωt"]


def test_links_are_drawn_and_told_where_they_act_in_whatever_order_they_are_listed():
    drawn = variant("chain", pinned={"springs": links([(3, 0), (2, 1), (2, 3)]), "dampers": links([(3, 2)])})
    at = {text: centre.real for text, centre in placed(drawn).items()}
    assert at["m1"] < at["k2"] < at["m2"] < at["k3"] == at["c1"] < at["m3"] < at["k1"]
    for sentence in (
        "Spring k1 connects m3 to the right wall.",
        "Spring k2 connects m1 to m2.",
        "Damper c1 connects m2 to m3.",
    ):
        assert sentence in drawn.figure().description


def headings(drawn):
    """Each coordinate's arrow: the tip of the nearest head of its colour, and the way that it points."""
    root = ElementTree.fromstring(drawn.figure().svg)
    found = {}
    for label, text in zip(labels(root), root.iter(f"{SVG}text"), strict=True):
        if label.text[0] in "xθF":
            heads = [outlines(path)[0] for path in root.iter(f"{SVG}path") if path.get("fill") == text.get("fill")]
            tip, *barbs, _ = min(heads, key=lambda head: abs(head[0] - label.centre))
            step = tip - sum(barbs) / 2
            found[label.text] = tip, step / abs(step)
    return found


def test_pulley_arrows_have_the_signs_of_its_stiffness_matrix():
    drawn = variant("pulley", "reciprocity")
    arrows, at = headings(drawn), placed(drawn)
    # The axle is at the origin. A positive turn is clockwise on the page, and lowers the rim where x is positive.
    turn, torque = ((arrows[name][1] / arrows[name][0]).imag for name in ("θ", "F1"))
    assert turn * torque > 0
    assert arrows["x"][1] == arrows["F2"][1]
    # k2 stretches by the fall of the mass less that of the rim.
    assert -(turn * at["k2"].real) * arrows["x"][1].imag * drawn.system.nominal.stiffness[0][1] > 0


def test_cylinder_arrows_have_the_signs_of_its_stiffness_matrix():
    drawn = variant("cylinder", "modes")
    at = placed(drawn)
    assert [heading for _, heading in headings(drawn).values()] == [pytest.approx(1j)] * 3
    # With the axle still, lowering m2 stretches k2 only if they hang on opposite sides.
    assert -at["m2"].real * at["m3"].real * drawn.system.nominal.stiffness[1][2] > 0


@pytest.mark.parametrize("system", ["chain", "building", "branched", "network", "beam", "string", "pendulum"])
def test_coordinates_and_forces_all_point_one_way(system):
    arrows = headings(variant(system, "reciprocity"))
    assert len(arrows) >= 4
    assert [heading for _, heading in arrows.values()] == [pytest.approx(arrows["x1"][1])] * len(arrows)


def test_levers_all_turn_one_way():
    assert all(heading.real > 0.9 for _, heading in headings(variant("levers", "modes")).values())


def test_an_instructors_own_problem_has_no_figure():
    assert variant("matrices").figure() is None


def test_typst_sets_every_figure_with_its_own_fonts(tmp_path):
    for system in DRAWN:
        (tmp_path / f"{system}.svg").write_text(variant(system).figure().svg, encoding="utf-8")
    (tmp_path / "all.typ").write_text("".join(f'#image("{system}.svg")' for system in DRAWN), encoding="utf-8")
    pdf = typst.compile(str(tmp_path / "all.typ"), ignore_system_fonts=True)
    assert b"NewCM10-Italic" in pdf
