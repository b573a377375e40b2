"""Units as people type them. The factors are the defining ones: 1 in = 25.4 mm, 1 lb = 0.45359237 kg."""

from math import pi

import pytest

from grader.answers import Expectation, read

POUND_FORCE = 0.45359237 * 9.80665
UNITS = {
    "rad/s": {1: "rad/sec|rads/s|RAD/S|1/s|/s|s^-1|s⁻¹|rad s-1|(rad/s)|radians per second", 2 * pi: "Hz|hz|cps"},
    "Hz": {1: "1/s|cycles/s", 1 / 60: "rpm|rev/min", 0.5 / pi: "rad/s"},
    "rad^2/s^2": {1: "s^-2|1/s^2|(rad/s)^2|rad²/s²", 4 * pi**2: "Hz^2"},
    "deg": {1: "°|º|degrees", 180 / pi: "rad|radians"},
    "rad": {pi / 180: "deg"},
    "m": {0.001: "mm", 0.0254: "in", 1e-6: "µm"},
    "kg": {1: "Kg", 0.001: "g", 0.45359237: "lb|lbm"},
    "1/kg": {1: "kg^-1|/kg"},
    "N/m": {1: "n/m|Nm^-1|kg/s^2", 1000: "kN/m|KN/m|N/mm", 1e6: "MN/m", POUND_FORCE / 0.0254: "lb/in"},
    "m/N": {0.001: "mm/N|m/kN"},
    "N*s/m": {1: "Ns/m|N-s/m|N.s/m|N·s·m⁻¹|kg/s|N/(m/s)|N/m/s"},
    "s": {0.001: "ms"},
    "s^2": {1: "sec²|s^2/rad^2"},
    "N": {POUND_FORCE: "lb|lbf"},
    "J": {1: "Nm|j|joules", 0.001: "mJ"},
    "kg*m^2": {1: "kgm^2|kg m²|kg-m2"},
    "1/(kg*m^2)": {1: "1/kg m^2|(kg m^2)^-1"},
    "N*m/rad": {1: "Nm|Nm/rad", 180 / pi: "Nm/deg"},
    "rad/(N*m)": {1: "rad/Nm|rad/N*m|1/Nm"},
    "N*m*s/rad": {1: "Nms/rad|N m s"},
    "N*m": {1000: "kNm"},
    "in": {12: "ft"},
    "lb": {1: "lbs|lbf", 1 / POUND_FORCE: "N"},
    "lb/in": {1: "lbf/inch", 1 / 12: "lb/ft"},
    "in/lb": {1: "in/lbf"},
    "lb*s/in": {1: "lb-sec/in"},
    "lb*s^2/in": {1: "lb-s^2/in", 0.0254 / 9.80665: "lb|lbm", 1 / 12: "slug"},
    "in/(lb*s^2)": {1: "in/lb-s^2"},
    "lb*in*s^2": {1: "in-lb-s²"},
    "1/(lb*in*s^2)": {1: "1/(in lb s^2)"},
    "lb*in/rad": {1: "in-lb/rad|lb in"},
    "rad/(lb*in)": {1: "rad/in-lb"},
    "lb*in*s/rad": {1: "lb-in-s"},
    "lb*in": {1: "in.lb", 12: "ft-lb"},
    "": {0.01: "%"},
}


@pytest.mark.parametrize("unit", UNITS)
def test_conversion(unit):
    for factor, spellings in [(1, unit), *UNITS[unit].items()]:
        for typed in spellings.split("|"):
            [reading] = read(f"(2.5) {typed}", Expectation(units=(unit,)))
            assert (reading.at({}), reading.wrong_unit) == (pytest.approx((2.5 * factor,)), None), typed


@pytest.mark.parametrize("unit", UNITS)
def test_the_parts_unit_after_a_formula(unit):
    symbols = frozenset(["m", "k", "c", "L", "I", "E", "G", "T", "g", "rho", "r", "a", "d", "M", "F"]) - {unit}
    [reading] = read(f"2*k/L {unit}", Expectation(units=(unit,), symbols=symbols))
    assert (reading.at({"k": 3, "L": 4}), reading.wrong_unit) == ((1.5,), None)


@pytest.mark.parametrize(
    ("typed", "unit"), [("kg", "rad/s"), ("rad/s", "rad^2/s^2"), ("N", "kg"), ("Nm", "N/m"), ("degrees", "")]
)
def test_a_unit_of_another_dimension_leaves_the_number_bare(typed, unit):
    [reading] = read(f"43.7 {typed}", Expectation(units=(unit,)))
    assert (reading.at({}), reading.wrong_unit, reading.unit) == ((43.7,), typed, typed)


def test_the_first_unit_of_the_right_dimension_is_taken():
    assert read("5 mm", Expectation(units=("", "m")))[0].at({}) == pytest.approx((0.005,))


def test_units_are_passed_over_where_the_entries_have_no_one_unit():
    [reading] = read("[2 kg m^2, 0; 0, 3 kg]", Expectation((2, 2)))
    assert (reading.at({}), reading.wrong_unit) == ((2, 0, 0, 3), None)


@pytest.mark.parametrize("text", ["1 mm, -2 mm", "1mm -2mm", "[1 -2] mm", "[0.001 m; -2 mm]"])
def test_a_unit_on_every_entry_or_on_the_whole(text):
    assert read(text, Expectation((2,), ("m",)))[0].at({}) == pytest.approx((0.001, -0.002))


@pytest.mark.parametrize("text", ["atan(1) - 180", "45° - 180°", "-3π/4 rad"])
def test_a_phase_left_as_a_sum(text):
    assert read(text, Expectation(units=("deg",)))[0].at({}) == pytest.approx((-135,))
