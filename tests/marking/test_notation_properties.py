"""Notations composed at random, marked by the real marker. The values come from the defining equations."""

import cmath
import html
import math
import random

import numpy as np
import pytest

from tests.bank.variants import EVERY_CASE
from tests.marking.by_hand import chain
from tests.marking.claims import Problem

RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
PREFIXES = {"p": -12, "n": -9, "µ": -6, "u": -6, "m": -3, "c": -2, "d": -1, "": 0, "k": 3, "M": 6, "G": 9}
POWERS = (
    *("{m}e{e}", "{m}E{e:+03}", "{m}е{e}", "{m}ᴇ{e}", "{m}e^{e}", "{m}*^{e}", "{m}*10^{e}", "{m}×10{raised}"),
    *("{m} × 10{e}", "{m}x10{e}", "{m}х10^{e}", "{m}·10^{e}", "{m}.10^{e}", "{m}x10e{e}", "{m}*10{e}"),
)
WRAPPERS = (
    *[lambda text: text] * 3,
    lambda text: f"ans =\n\n{text}\n",
    lambda text: f"Answer: {text}",
    lambda text: text.replace("-", "−"),
    lambda text: "<p>" + html.escape(text).replace("\n", "<br>").replace("-", "&minus;") + "&nbsp;</p>",
    lambda text: "".join(f'<div dir="ltr">{html.escape(line)}</div>\n' for line in text.split("\n")),
)


class Typist:
    """A simulated student, who keeps to one decimal mark and one way of writing powers of ten."""

    def __init__(self, chance):
        self.pick = chance.choice
        self.mark = self.pick("..,·")
        self.power = self.pick(POWERS)

    def decimal(self, value):
        return np.format_float_positional(value, 4, fractional=False, trim="-").replace(".", self.mark)

    def number(self, value):
        mantissa, exponent = f"{value:.3e}".split("e")
        if not int(exponent) or (1e-3 < abs(value) < 1e5 and self.pick((True, False))):
            return self.decimal(value)
        raised = str(int(exponent)).translate(RAISED)
        return self.power.format(m=mantissa.replace(".", self.mark), e=int(exponent), raised=raised)

    def quantity(self, value, unit):
        prefix = self.pick([p for p, power in PREFIXES.items() if 1e-9 < abs(value) / 10**power < 1e9])
        return self.pick((self.number(value), f"{self.number(value / 10 ** PREFIXES[prefix])} {prefix}{unit}"))

    def angle(self, degrees):
        whole, minutes = divmod(round(abs(degrees) * 60), 60)
        size = self.pick(
            (
                self.decimal(abs(degrees)) + self.pick(("°", " deg", "º", " degrees")),
                f"{whole}°{self.pick(('', ' '))}{minutes:02}{self.pick(('′', chr(39)))}",
                self.decimal(math.radians(abs(degrees))) + " rad",
            )
        )
        ways = (
            ("-{}", "{} lag", "{} (lagging)", "lag of {}", "-{} lag")
            if degrees < 0
            else ("{}", "{} lead", "leads by {}")
        )
        return self.pick(ways).format(size)

    def complex(self, value):
        size, angle = self.number(abs(value)), math.degrees(cmath.phase(value))
        sign, turn = "-" if angle < 0 else "", self.decimal(self.pick((abs(angle), math.radians(abs(angle)))))
        cartesian = f"{self.number(value.real)} {sign or '+'} {self.number(abs(value.imag))}{self.pick('ij')}"
        return self.pick((cartesian, f"{size} e^({sign}j{turn})", f"{size}*exp({sign}{turn}i)", f"{size}∠{sign}{turn}"))

    def matrix(self, entries):
        exponent = math.floor(math.log10(abs(entries).max()))
        rows = ["  ".join(self.decimal(entry / 10**exponent) for entry in row) for row in entries]
        body = self.pick(("\n", "; ")).join(self.pick(([f"[{row}]" for row in rows], rows)))
        body = self.pick((body, body, f"[{body}]"))
        ten = self.pick((f"10^{exponent}", f"1e{exponent}", "10" + str(exponent).translate(RAISED), f"10{exponent}"))
        full = "\n".join("  ".join(map(self.number, row)) for row in entries)
        matlab = f"1.0e{exponent:+03} *\n\n" + "\n".join(rows).replace(self.mark, ".")
        return self.pick((f"{ten} × {body}", f"{body} × {ten}", f"{ten} *\n{body}", full, matlab))


def typed_answers(seed, error):
    """A problem and its answers, each `error` times the true value; a phase that is wrong has the other sign."""
    chance = random.Random(seed)
    m1, m2, c = (chance.randint(2, 9) for _ in range(3))
    k1, k2 = (chance.randint(11, 99) * 10 ** chance.randint(2, 3) for _ in range(2))
    mass, stiffness = np.diag([m1, m2]), np.array([[k1 + k2, -k2], [-k2, k2]])
    roots = np.sqrt(np.sort(np.linalg.eigvals(np.linalg.solve(mass, stiffness))))
    omega = round(roots[0] * chance.choice((0.8, 1.2)))
    response = np.linalg.solve(stiffness - omega**2 * mass + 1j * omega * np.diag([90 * c, 0]), [100, 0])[0]
    given, typist = chain([m1, m2], [k1, k2]), Typist(chance)
    forced = Problem("chain/impedance", given | {"dampers": [[0, 1, 90 * c]], "force": [100, 0], "omega": omega})
    modes, flexibility = Problem("chain/modes", given), Problem("chain/flexibility", given)
    for problem, part, text in (
        (modes, "omega2", typist.quantity(roots[1] * error, "rad/s")),
        (modes, "f1", typist.quantity(roots[0] / math.tau * error, "Hz")),
        (forced, "amplitude1", typist.quantity(abs(response) * error, "m")),
        (forced, "phase1", typist.angle(math.degrees(cmath.phase(response)) * (1 if error == 1 else -1))),
        (forced, "X1", typist.complex(response * error)),
        (flexibility, "K", typist.matrix(stiffness * error)),
        (flexibility, "A", typist.matrix(np.linalg.inv(stiffness) * error)),
    ):
        yield problem, part, chance.choice(WRAPPERS)(text)


def verdicts(seeds, error):
    return [
        (problem.verdict(part, text), part, text)
        for seed in seeds
        for problem, part, text in typed_answers(seed, error)
    ]


def test_a_right_answer_is_correct_or_goes_to_a_person():
    found = verdicts(range(40 if EVERY_CASE else 20), 1)
    assert [row for row in found if row[0] not in ("correct", "unreadable")] == []
    assert sum(verdict == "correct" for verdict, _, _ in found) > 0.95 * len(found)


@pytest.mark.parametrize("error", [0.1, 10, 1.3])
def test_a_wrong_answer_earns_nothing(error):
    assert [row for row in verdicts(range(6 if EVERY_CASE else 3), error) if row[0] in ("correct", "rounded")] == []
