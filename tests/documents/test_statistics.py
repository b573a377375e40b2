import numpy as np
import pytest
from scipy import stats

from grader.documents.report_statistics import chance_of_so_low, correlation, histogram, holm


def test_the_histogram_agrees_with_numpy():
    shares = np.random.default_rng(1).random(500)
    assert histogram(list(shares)) == list(np.histogram(shares, 10, (0, 1))[0])


def test_a_boundary_goes_up_and_full_marks_stay_in():
    assert histogram([0, 0.7 - 0.4, 1, 1.2]) == [1, 0, 0, 1, 0, 0, 0, 0, 0, 2]
    assert histogram([]) == [0] * 10


def test_correlation_agrees_with_scipy():
    one, noise = np.random.default_rng(2).random((2, 40))
    assert correlation(list(one), list(one + noise)) == pytest.approx(stats.pearsonr(one, one + noise).statistic)


def test_there_is_no_correlation_without_spread_or_students():
    assert correlation([0.1 + 0.2, 0.3] * 10, list(range(20))) is None
    assert correlation([0, 1, 0], [0, 1, 0]) is None


@pytest.mark.parametrize("seed", range(4))
def test_the_chance_agrees_with_an_exhaustive_permutation_test(seed):
    percents = np.random.default_rng(seed).choice([0, 40, 80, 100], 14)
    exact = stats.permutation_test(
        (percents[:5], percents[5:]), lambda own, _: own.sum(), n_resamples=np.inf, alternative="less"
    )
    assert chance_of_so_low(percents[:5] / 100, percents[5:] / 100) == pytest.approx(exact.pvalue, abs=0.015)


def test_one_failure_in_a_small_group_is_no_surprise():
    """A rank test's normal approximation gives 0.0005 here."""
    exact = stats.fisher_exact([[7, 1], [290, 2]], alternative="less").pvalue
    assert chance_of_so_low([1] * 7 + [0], [1] * 290 + [0] * 2) == pytest.approx(exact, abs=0.01)
    assert exact > 0.05


def test_holm_steps_down():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])
    assert holm([0.6, 0.7]) == [1, 1]
    assert holm([]) == []
