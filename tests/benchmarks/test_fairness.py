"""The simulated students are only a fair measure if their methods are right."""

import numpy as np
import pytest
from scipy import linalg

from benchmarks.fairness import HELD_OUT, jobs, tables
from benchmarks.fairness.classroom import setting_of, sit
from benchmarks.fairness.distance import BANDS, distance, nudged
from benchmarks.fairness.figures import DISTANCE, EXPLAINED, FALSE, HONEST, OFF
from benchmarks.fairness.records import Outcome, Record, Script
from benchmarks.fairness.sitting import answers_of, any_variant
from benchmarks.fairness.students import simulated_families
from benchmarks.fairness.students.student import Student
from benchmarks.fairness.unlisted import sit_with_error, sit_with_no_work
from problem_bank.part import Kind, Part
from problem_bank.registry import family
from problem_bank.sampling import SeededRandom, VariantSpec
from problem_bank.units import NUMBER


def from_scipy(variant, part):
    """None for a part that has no short definition in M, C and K."""
    model, givens, i = variant.system.nominal, variant.givens, part.index - 1
    mass, damping, stiffness = (np.array(matrix, float) for matrix in (model.mass, model.damping, model.stiffness))
    if "mass_ratio" in givens:
        mass = mass * np.diag([1, givens["mass_ratio"]])
        stiffness = stiffness * np.diag([1, 0]) + mass[1, 1] * givens["omega"] ** 2 * np.array([[1, -1], [-1, 1]])
    squares, modes = linalg.eigh(stiffness, mass)
    if "basis" in givens:
        basis = np.transpose(givens["basis"])
        squares, weights = linalg.eigh(basis.T @ stiffness @ basis, basis.T @ mass @ basis)
        modes = basis @ weights
    squares[squares < 1e-9 * squares[-1]] = 0

    def response():
        omega = givens["omega"]
        return linalg.solve(stiffness + 1j * omega * damping - omega**2 * mass, givens["force"])[i]

    def motion():
        """From a displacement, or under a step, whose steady part comes first."""
        start = givens.get("x0") or -modes.T @ givens["force"] / np.where(squares, squares, np.inf) @ modes.T
        rows = np.column_stack([np.sqrt(squares), modes[i] * linalg.solve(modes, start), np.zeros((len(mass), 3))])
        if "force" in givens and not squares[0]:
            rows[0] = 0, modes[i, 0] * modes[:, 0] @ givens["force"] / 2, 0, 0, 2
        return np.vstack([[0, -start[i], 0, 0, 0], rows]) if "force" in givens else rows

    def column():
        dynamic = linalg.solve(stiffness, mass)
        power = -part.index if variant.family.task.name == "inverse-iteration" else part.index
        return np.linalg.matrix_power(dynamic, power) @ givens["start"]

    definitions = {
        "M": lambda: np.array(model.mass),
        "C": lambda: damping if part.of_model else None,
        "K": lambda: np.array(model.stiffness),
        "A": lambda: linalg.inv(stiffness),
        "D": lambda: linalg.solve(stiffness, mass),
        "Dinv": lambda: linalg.solve(mass, stiffness),
        "energy12": lambda: givens["loads"] @ linalg.inv(stiffness)[:2, :2] @ givens["loads"] / 2,
        "polynomial": lambda: np.poly(squares)[::-1],
        "omega": lambda: np.sqrt(squares[i]),
        "mode": lambda: modes[:, i],
        "modal_mass": lambda: 1 / modes[0, i] ** 2 if squares[i] else None,
        "dunkerley": lambda: np.sum(1 / squares) ** -0.5,
        "convergence": lambda: squares[0] / squares[1],
        "phase": lambda: np.angle(response(), deg=True),
        "step": column,
        "cycle": column,
        "X": response,
        "x": motion,
    }
    return definitions.get(part.stem, lambda: None)()


@pytest.mark.parametrize("chosen", simulated_families(), ids=lambda chosen: chosen.name)
def test_students_at_full_precision_agree_with_scipy(chosen):
    variant = any_variant(chosen, VariantSpec(), SeededRandom(chosen.name))
    expected = {part: value for part in variant.parts.values() if (value := from_scipy(variant, part)) is not None}
    assert expected
    for name in "abcd":
        answers = answers_of(variant, Student.named(name).unrounded(), tuple(expected))
        for part, value in expected.items():
            assert distance(part, answers[part], np.array(value)) < 1e-5, (name, part.name)


def test_a_student_reproduces_the_published_holzer_table():
    springs = ((1, 2, 1), (2, 3, 2), (3, 4, 3), (4, 0, 4))
    request = VariantSpec(pinned={"masses": (4, 3, 2, 1), "springs": springs, "trial": 1.5})
    variant = any_variant(family("chain", "holzer"), request, SeededRandom())
    amplitudes, residual = answers_of(variant, Student("a"), variant.asked(("amplitudes", "residual"))).values()
    assert amplitudes.tolist() == [1, -8, 14.5, 7.73]
    assert residual == -1.70


def test_rounding_is_half_up_or_cut_off():
    assert [Student("a").write(value) for value in (2.675, -1235, 0.1 + 0.2)] == [2.68, -1240, 0.3]
    assert [Student("a", cuts_off=True).write(value) for value in (2.679, -1239, 0.7 * 3)] == [2.67, -1230, 2.1]


@pytest.mark.parametrize(("band", "low", "high"), [(band, *limits) for band, limits in BANDS.items()])
def test_a_nudged_answer_has_one_entry_off_within_its_band(band, low, high):
    part, key = Part("K", Kind.MATRIX, NUMBER), np.array([[5.0, 0.0], [-0.01, 300.0]])
    for seed in range(50):
        answer = nudged(part, key, SeededRandom(str(seed)), band)
        assert (answer != key).sum() == 1
        assert low < distance(part, answer, key) < high


def record_of(outcomes=(), scripts=()):
    return Record("", 0, "chain/modes", 3, 3, "", "", "", tuple(outcomes), tuple(scripts))


@pytest.mark.parametrize(
    ("figure", "trial", "good", "most_misses"), [(HONEST, "honest", "correct", 5), (OFF, "off", "wrong", 1)]
)
def test_a_target_is_missed_by_one_answer_too_many(figure, trial, good, most_misses):
    def thousand(misses):
        part, verdicts = Part("K", Kind.NUMBER, NUMBER), ["rounded"] * misses + [good] * (1000 - misses)
        return [record_of(Outcome(trial, "", part, "", "", 0, verdict, "7% to 30%") for verdict in verdicts)]

    assert not figure.is_missed(thousand(most_misses))
    assert figure.is_missed(thousand(most_misses + 1))


def test_scripts_are_measured_against_their_fair_scores_and_true_names():
    records = [
        record_of(scripts=[Script("unlisted", "a", 9, False, ("sign",), (), 8)]),
        record_of(scripts=[Script("unlisted", "b", 2, False, ("sign",), (), 7, false=("sign",))]),
    ]
    assert DISTANCE.among(records) == "3.00 (2 scripts)"
    assert EXPLAINED.among(records) == FALSE.among(records) == "50.00% (1 of 2)"
    assert "b: 2 points where 7 is fair" in tables.misses(records, 1)
    assert "a: 9 points" not in tables.misses(records, 1)


def test_three_variants_of_each_held_out_set_take_every_family_through_every_size():
    for chosen in simulated_families():
        sizes = {setting_of(chosen.name, first + n).size for first in HELD_OUT for n in range(3)}
        assert sizes == set(chosen.sizes("numbers"))


def test_a_tiny_run():
    records = [job() for job in jobs(1, (0,), match="pulley/equations")]
    records += [sit_with_error("root-not-taken", 0), sit_with_no_work("ones", 0)]
    assert "| Faultless scripts given full points | 100.00%" in tables.summary(records)
    assert "| equations | 100.00%" in tables.breakdown(records)
    assert records[1].scripts[0].named == ("omega-squared",)
    assert records[2].scripts[0].score < 5
    assert sit("pulley/equations", 0) == records[0]


@pytest.mark.parametrize(
    ("task", "given", "rows"),
    [
        ("holzer", {"trial": 1}, [[1, 1, 1, 1, 0.5], [2, 0.5, 1, 2, 0.5]]),
        ("stodola", {}, [[2, 1], [3, 1], [0.75, 0.5], [0.75, 1.25], [1, 5 / 3]]),
        ("iteration", {}, [[0.75, 1.25], [1, 5 / 3], [11 / 12, 1.75], [1, 21 / 11]]),
        ("inverse-iteration", {}, [[4, -4], [1, -1], [4, -4], [1, -1]]),
    ],
)
def test_a_student_fills_in_the_table_of_two_masses(task, given, rows):
    request = VariantSpec(pinned={"masses": (2, 1), "springs": ((0, 1, 4), (1, 2, 2)), **given})
    variant = any_variant(family("chain", task), request, SeededRandom())
    student = next(s for s in map(Student, "abcdefgh") if s.pivot([1, 3, 2]) == 0).unrounded()
    (table,) = answers_of(variant, student, variant.asked(("table",))).values()
    assert table == pytest.approx(np.array(rows))


def test_a_student_finds_a_mode_whose_first_entry_is_zero():
    request = VariantSpec(pinned={"masses": (4, 1, 2), "springs": ((0, 1, 5), (1, 2, 1), (1, 3, 2))})
    variant = any_variant(family("branched", "modes"), request, SeededRandom())
    ((part, mode),) = answers_of(variant, Student("a").unrounded(), variant.asked(("mode2",))).items()
    assert distance(part, mode, from_scipy(variant, part)) < 1e-5
