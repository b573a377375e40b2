"""Percentages, and the units of structural dynamics, as people type them."""

import pytest

from grader.answers import Expectation, Unreadable, read

FIVE_PERCENT = (
    "5%|5 %|5 percent|5 per cent|5 Per-Cent|5pct|5％|$5\\,\\%$|zeta = 5,0 %|ζ1 (per cent) = 5|5% of critical"
    "|5 per cent damping|0.05 (5%)|5% (0.05)|5% = 0.05|zeta = 0.05 = 5%|0.05 or 5%"
)


def values(text, unit, shape=()):
    return [pytest.approx(reading.at({})) for reading in read(text, Expectation(shape, (unit,)))]


@pytest.mark.parametrize("text", FIVE_PERCENT.split("|"))
def test_a_percentage_is_read_in_the_parts_own_unit(text):
    assert values(text, "")[0] == (0.05,)
    assert values(text, "%")[0] == (5,)


@pytest.mark.parametrize("text", ["[5%, 3%]", "5% 3%", "[5, 3] %", "5 per cent; 3 per cent", "5, 3%", "[5%, 0.03]"])
def test_percentages_in_a_vector(text):
    assert values(text, "", (2,))[0] == (0.05, 0.03)


def test_a_fraction_before_a_percentage_keeps_its_value():
    assert (0.05, 0.03) in values("[0.05, 3%]", "", (2,))


@pytest.mark.parametrize("text", ["0.05 (7%)", "5 or 5%"])
def test_a_percentage_beside_another_value_is_two_answers(text):
    with pytest.raises(Unreadable, match="more than one answer"):
        values(text, "")


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        *((f"66 {kips}", "lb", 66e3) for kips in ("kip", "kips", "k")),
        ("6 MN", "kN", 6000),
        ("6 tonnes", "kg", 6000),
        ("0.4 g", "m/s^2", 0.4 * 9.80665),
        ("9.80665 m/s^2", "g", 1),
        ("0.4 kg", "g", 400),
        ("10 Hz", "rpm", 600),
        ("600 1/min", "rpm", 600),
        *((f"6 {rate}", "1/s", 6) for rate in ("s^-1", "rad/s", "Hz")),
        ("6 s/rad", "s", 6),
    ],
)
def test_units_of_forces_accelerations_and_rates(text, unit, value):
    assert (value,) in values(text, unit)
