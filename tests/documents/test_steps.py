"""The steps that a worked solution shows, their order, and how near its results are to the exact ones."""

import re
from collections import Counter
from itertools import pairwise

import numpy as np
import pytest
from scipy.linalg import eigh

from grader.documents import solutions
from grader.documents.precision import gap, solved, textbook_route, with_guard_figures
from grader.documents.result_order import ResultOrder
from grader.documents.solutions import solution_text
from grader.documents.statement import part_letter
from grader.marking.pipeline import ProblemAnswers, judge
from problem_bank.solver.arithmetic import Figures
from problem_bank.solver.careful import Careful
from problem_bank.solver.holzer import holzer_line
from problem_bank.solver.root_search import holzer_search, holzer_trials, polynomial_search
from tests.bank.variants import some_families
from tests.documents.sheet_samples import problem, sheet, squeezed

UNIT_CHAIN = {"masses": [1, 1, 1], "springs": [[0, 1, 1], [1, 2, 1], [2, 3, 1]]}
PAIR = {"M": [[12, 0], [0, 13]], "K": [[31, -17], [-17, 23]]}


def worked(source, arithmetic=None):
    return squeezed(re.sub(r"(?m)^[- ]+$", "", solution_text(sheet(source, "", ""), arithmetic, beside=True)))


def markup(sample):
    """The Typst source, which is much quicker to make than a document."""
    return solutions._source(sample, "screen", solutions._SolutionOptions())


def letters(source):
    return re.findall(r'result\("(\w+)"', source)


def test_a_determinant_is_written_out_and_its_coefficients_are_exact():
    source = "digits = 2\n" + problem("matrices/modes", **PAIR)
    text = worked(source)
    assert "(31 - 12 λ) (23 - 13 λ) - (-17)² = 0" in text
    assert f"{12 * 13} λ² - {31 * 13 + 23 * 12} λ + {31 * 23 - 17 * 17} = 0" in text
    assert "160 λ² - 680 λ + 420 = 0" in worked(source, Figures(2))
    assert "(b) 156 ω⁴ - 679 ω² + 424 = 0" in worked("digits = 2\n" + problem("matrices/frequency-equation", **PAIR))


def test_a_cubic_is_expanded_and_searched_and_its_modes_are_worked():
    # The roots are 2 - 2 cos((2r - 1) pi / 7), and entry j of mode 1 goes as sin(j pi / 7).
    text = worked(problem("chain/modes", **UNIT_CHAIN))
    assert "(2 - λ) [(2 - λ) (1 - λ) - (-1)²] - (-1) [(-1) (1 - λ)] = 0" in text
    assert "λ³ - 5 λ² + 6 λ - 1 = 0" in text
    assert "λ 0 1 2 3 4 p (λ) -1 1 -1 -1 7" in text
    assert "p′ (λ) = 3 λ² - 10 λ + 6" in text
    assert re.search(r"Row 1: 1\.80?2? - X2\S* = 0, so X2\S* = 1\.80?2? Row 2: .*? = 2\.2[45]\d? Check, row 3", text)


def test_only_sums_and_products_of_the_givens_escape_rounding():
    two = Careful(2)
    a, b = two.number(1.2), two.number(13)
    assert [two.round(x) for x in (a * b - a, a**3, -a * b, (a + two.i * b) * a)] == [14.4, 1.728, -15.6, 1.44 + 15.6j]
    assert [two.round(x) for x in (b / a, two.round(b / a) * b, two.sqrt(b) * a)] == [11, 140, 4.3]


@pytest.mark.parametrize("seed", range(20))
def test_each_root_is_reached_from_a_change_of_sign(seed):
    random = np.random.default_rng(seed)
    n, arithmetic = int(random.integers(3, 7)), Figures(4)
    masses, springs = random.integers(1, 10, n).tolist(), (100 * random.integers(1, 30, n)).tolist()
    links = [(i, i + 1, k) for i, k in enumerate(springs)]
    stiffness = np.diag(np.add(springs, [*springs[1:], 0])) - np.diag(springs[1:], 1) - np.diag(springs[1:], -1)
    roots = eigh(stiffness, np.diag(masses), eigvals_only=True).tolist()

    search = polynomial_search(np.poly(roots)[::-1].tolist(), list(map(arithmetic.round, roots)), arithmetic)
    changes = [(a, b) for (a, p), (b, q) in pairwise(search.trials) if p * q < 0]
    for root, (low, high), steps in zip(roots, changes, search.refinements, strict=True):
        assert low < root < high and low <= steps[0].trial <= high
        assert steps[-1].following == pytest.approx(root, rel=6e-4)

    line, omegas = holzer_line(masses, links), np.sqrt(roots).tolist()
    trials = holzer_trials(line, 7.0, omegas, n, arithmetic)
    assert 7 in [table.omega for table in trials]
    for omega in omegas:
        found = holzer_search(line, trials, omega, arithmetic)
        assert {found.root.below, found.root.above} <= {*trials, *found.closer}
        assert found.root.below.residual * found.root.above.residual <= 0
        assert found.root.table.omega == pytest.approx(omega, rel=2e-3)


def test_holzers_trials_come_before_the_interpolation():
    # With two unit masses and springs, R = 1 - 3 w^2 + w^4, which is zero at 0.618.
    given = {"masses": [1, 1], "springs": [[0, 1, 1], [1, 2, 1]], "trial": 0.8}
    text = worked(problem("chain/holzer", settings='parts = ["omega1"]', **given))
    assert re.search(r"R \(m\) 0 1 1 1 0\.5 1 0\.75 0\.31\d+ 0\.8 1 0\.36 -0\.51", text)
    assert re.search(r"between ω = 0\.5 and 0\.8\..*Interpolate linearly between 0\.6 and 0\.62.*= 0\.618 rad/s", text)


def test_a_beam_is_solved_in_the_flexibility_form_unless_its_stiffness_is_asked():
    assert "(I - λ A M) X = 0" in worked(problem("beam/modes"))
    assert "(K - λ M) X = 0" in worked(problem("beam/modes", settings='parts = ["K", "omega1"]'))


def test_guard_figures_are_carried_where_a_difference_cancels():
    source = problem("matrices/flexibility", settings='parts = ["A", "K"]', M=PAIR["M"], K=[[307, -300], [-300, 301]])
    text = worked(source)
    assert "guard figure" in text
    stiffness = re.search(r"\(b\) K = \[ (\S+) (\S+) \]", text).groups()
    assert list(map(float, stiffness)) == pytest.approx([307, -300], rel=0.005)
    assert "guard figure" not in worked(source, Figures(3))


def test_an_exact_value_that_agrees_is_not_printed_again():
    text = worked(problem("matrices/modes", settings='parts = ["omega1"]', M=[[1, 0], [0, 1]], K=[[98, 0], [0, 400]]))
    assert "= 9.90 rad/s" in text
    assert "9.8995" not in text


@pytest.mark.parametrize("family", some_families(), ids=lambda family: family.name)
def test_the_usual_parts_are_found_in_order_and_near_the_key(family, monkeypatch):
    turns, is_next = [], ResultOrder.is_next
    monkeypatch.setattr(ResultOrder, "is_next", lambda *args: turns.append(is_next(*args)) or turns[-1])
    sample = sheet(problem(family.name))
    (exercise,) = sample.exercises
    variant, parts = exercise.variant, exercise.parts
    assert letters(markup(sample)) == [part_letter(n) for n in range(len(parts))]
    assert all(turns)
    work = solved(variant, with_guard_figures(variant, parts, textbook_route(variant, parts), 3))
    assert max(gap(variant, part, work.answer(part)) for part in parts) < 0.01


def test_the_gap_is_that_of_the_worst_entry():
    variant = sheet(problem("matrices/modes", **PAIR)).exercises[0].variant
    assert gap(variant, variant.parts["K"], [[31, -17], [-17 * 1.09, 23]]) == pytest.approx(0.09)


def test_parts_listed_against_the_method_are_boxed_as_listed():
    source = markup(sheet(problem("chain/holzer", settings='parts = ["mode1", "omega1", "table", "K"]')))
    assert letters(source) == ["a", "b", "c", "d"]


@pytest.mark.parametrize(
    ("system", "tasks"),
    [
        ("chain", "equations frequency-equation modes orthogonality free-response"),
        ("chain", "flexibility iteration inverse-iteration estimates"),
        ("beam", "flexibility modes estimates stodola"),
        ("beam", "estimates orthogonality"),
        ("shaft", "holzer modes forced-response"),
        ("building", "modes damping response-spectrum ritz"),
        ("pulley", "modes impedance flexibility"),
    ],
)
def test_several_tasks_keep_the_order_and_show_no_step_twice(system, tasks):
    sample = sheet(f'[[problem]]\nsystem = "{system}"\ntask = {tasks.split()}\n')
    source = markup(sample)
    assert letters(source) == [part_letter(n) for n in range(len(sample.exercises[0].parts))]
    unboxed = re.sub(r"#result\(.*?\$\)", "", source, flags=re.DOTALL)
    steps = re.findall(r"== (?:Equations of motion|Flexibility|Dynamic matrix|Frequency equation)\n", source)
    steps += re.findall(r"(?<!\) )bold\([MKAD]\) = (?:10\S+ )?mat\([^a-z]*\)", unboxed)
    assert steps and max(Counter(steps).values()) == 1


def axes(source):
    return [re.findall(r">([A-Z][^<]+)</text>", plot) for plot in re.findall(r"#plot\((.*)", markup(sheet(source)))]


def test_each_axis_has_one_unit():
    assert sorted(axes(problem("pulley/impedance"))) == [
        ["Frequency ω (rad/s)", "Amplitude (m)"],
        ["Frequency ω (rad/s)", "Amplitude (rad)"],
    ]
    assert axes(problem("chain/impedance", "multiples")) == [["Frequency ω (× √(k/m))", "Amplitude (× F/k)"]]
    assert axes(problem("geared/holzer"))[0][1] in ("Residual torque (N·m)", "Residual rotation (rad)")
    free = problem("chain/holzer", settings='units = "US"', masses=[2, 1], springs=[[1, 2, 400]], trial=10)
    assert axes(free)[0][1] == "Residual force (lb)"
    assert axes(problem("pulley/modes")) == []


@pytest.mark.parametrize("corner", ["", "Problem 1(c)"])
def test_a_table_can_be_pasted_with_the_headings_that_the_paper_has(corner):
    source = problem("chain/holzer", masses=[2, 1], springs=[[1, 2, 400]], trial=10)
    variant = sheet(source).exercises[0].variant
    pasted = (
        f"{corner}\tmω² (N/m)\tx (m)\tmω²x (N)\tΣmω²x (N)\tDeflection Σ/k (m)\n"
        "Mass 1\t200\t1\t200\t200\t0.5\nMass 2\t100\t0.5\t50\t250\t"
    )
    ((judgement,),) = judge([ProblemAnswers(variant, {variant.parts["table"]: pasted})])
    assert judgement.verdict == "correct"
