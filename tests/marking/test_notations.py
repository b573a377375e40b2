"""Right answers as they get typed and pasted, and wrong ones that a second meaning must not rescue."""

import pytest

from tests.marking.by_hand import chain
from tests.marking.claims import Problem, outcome

MODES = Problem("chain/modes", chain([2, 2], [10000, 10000]))
"""lambda = 2500(3 -+ sqrt(5)) = 1909.8 and 13090; omega1 = 43.70; f1 = 6.955; mode2 = (1, -0.618)."""
DAMPERS = [[0, 1, 20], [1, 2, 10]]
FORCED = Problem("chain/impedance", chain([2, 1], [2000, 1000], dampers=DAMPERS, force=[100, 0], omega=15))
"""Z = [2550+450i, -1000-150i; -1000-150i, 775+150i]; X1 = 0.0747 - 0.0185i = 0.0769 at -13.9 degrees."""
EQUATIONS = Problem("chain/equations", chain([2.5, 1.5], [2000, 1500]))
THREE = Problem("chain/equations", chain([1, 1, 1], [2000, 1000, 1000]))
BUILDING = Problem("building/flexibility", {"masses": [40000, 30000], "springs": [[0, 1, 5e7], [1, 2, 4e7]]})
ITERATION = Problem("chain/iteration", chain([2, 1], [1, 1], start=[1, 1]), "multiples")
"""D = m/k [2, 1; 2, 2]; omega1 = 0.541 sqrt(k/m)."""
UNDAMPED = Problem("chain/impedance", chain([1, 1], [100, 100], force=[10, 0], omega=7))
"""Just above the first resonance, at 6.18 rad/s, so both masses move against the force."""
SMALL = Problem("chain/modes", chain([2, 1], [840, 420]))
"""lambda1 = 210."""
FREE = Problem("chain/modes", chain([1, 1], [100], "free-free"))


def rows(*groups):
    return [pytest.param(problem, part, text, id=ascii(text)) for problem, part, *texts in groups for text in texts]


def table(*lines):
    return (
        "<table><tbody>" + "".join(f"\n<tr>\n<td>{a}</td>\n<td>{b}</td>\n</tr>" for a, b in lines) + "</tbody></table>"
    )


NO_MISTAKE = rows(
    (MODES, "omega1", "43.7016 + 0.0000i", "(43.7016+0j)", "43.7 - 0.0im", "43.7 + j0", "(43.7+1.2e-15j)"),
    (MODES, "omega1", "np.float64(43.7016)", "np.complex128(43.7+0j)", "array([43.7])", "array(43.7, dtype=float32)"),
    (MODES, "omega1", "ans =\n\n   43.7016\n", "[1] 43.7016", "Out[3]= 43.7016", "43.7016`15.", "4.37*^1", "4.37D+01"),
    (MODES, "omega1", "4.37ᴇ1", "4.37EE1", "437⌟10", "Sqrt[1910]", "43.7016 + 0. I", "**43.7**"),
    (MODES, "omega1", "<p>43.7</p>", '<p dir="ltr" style="color: #333;">43.7&nbsp;rad/s<br></p>', "<b>43</b>.7"),
    (MODES, "omega1", "<p>&omega;<sub>1</sub> = 43.7 rad s<sup>&minus;1</sup></p><p>&nbsp;</p>", "43&#46;7"),
    (MODES, "omega1", "&lt;p&gt;43.7&amp;nbsp;&lt;/p&gt;", "<p><s>114.4</s> 43.7</p>", r"<p>\(43.7\)</p>"),
    (MODES, "omega1", "<math><msqrt><mfrac><mn>3820</mn> <mn>2</mn></mfrac></msqrt></math>"),
    (MODES, "omega1", "43·7", "43·70", "43⋅7 rad/s", "43•7", "4·37×10¹", "4·37·10^1", "4.37×101", "4.37.10^1", "43。7"),
    (
        MODES,
        "omega1",
        "417 per min",
        "417 min⁻¹",
        "417 1/min",
        "43.7 рад/с",
        "6,955 Гц",
        "0.0437 krad/s",
        "43700 mrad/s",
    ),
    (MODES, "omega1", "f (Hz) = 6.955", "frequency in rpm: 417.3", "w1 (rad/s) = 43.7", "w(1) = 43.7"),
    (MODES, "f1", "6955 mHz", "6955 millihertz", "6.955e-6 MHz", "0.006955 KHz", "6.955e6 µHz", "417 per minute"),
    (MODES, "lambda2", "1.309х10^4", "1.309Х10⁴", "1.309е4", "1,309Е+04", "1.309χ10^4", "1.309Ε4"),
    (MODES, "lambda2", "1.309 × 104", "1.309x104 rad2/s2", "1.309*104", "1,309·104", "1.309 × 10 4", "1.309e^4"),
    (MODES, "lambda2", "1.309 x 10e4", "1,309.10^4", "1.309 &times; 10<sup>4</sup>", "1·309 × 104", "1.309 E^(+4)"),
    (MODES, "mode2", "[ 0.85065081+0.j -0.52573111+0.j]", "[np.float64(1.0), np.float64(-0.618)]", "[1 ⁻0.618]"),
    (MODES, "mode2", "   0.8507 + 0.0000i\n  -0.5257 + 0.0000i", "2-element Vector{Float64}:\n  1.0\n -0.618"),
    (MODES, "mode2", "[1]  1.000 -0.618", "<p>1</p><p>&minus;0.618</p>", "1<br>-0.618", "&lt;1, -0.618&gt;"),
    (MODES, "mode2", "[1, -0·618]", "1.0e-03 *\n\n 0.8507\n -0.5257", "0.85 [1]\n[-0.618]", "[1 -0.618]<sup>T</sup>"),
    (MODES, "mode2", "Column 1\n\n 1.0000\n\nColumn 2\n\n -0.6180", "<ul><li>1</li><li>-0.618</li></ul>"),
    (FORCED, "amplitude1", "7.69x10-2", "7.69 × 10−2 m", "7.69*10-2", "7.69 x 10 -2", "7.69e^-2", "7.69E^(-2) m"),
    (FORCED, "amplitude1", "7.69·10-2", "7.69.10^-2", "7.69x10e-2", "7.69 10-2", "0·0769", "7.69ᴇ⁻2", "76·9 mm"),
    (FORCED, "amplitude1", "76900 µm", "7.69e7 nm", "0.769 dm", "7.69 centimetres", "76.9 мм", "X1 (mm) = 76.9"),
    (FORCED, "amplitude1", "|X1| [mm] = 76.9", "X1 (mm) = 76.9 mm", "76.9 Mm"),
    (FORCED, "phase1", "-13°54'", "−13° 54′", "-13°53'39\"", "-13° 53′ 39″", "-13°53'39''", "-13 deg 54 min", "-13°54"),
    (FORCED, "phase1", "-13d54m", "-13°53°39°", "-13º53,7'", "346°06'", "-13.9⁰", "-13.9o", "-13.9^o", "-13.9&deg;"),
    (FORCED, "phase1", "-13.9<sup>o</sup>", "-13.9<sup>0</sup>", "-242.5 mrad", "-242500 µrad", "-0.0772π", "⁻13.9"),
    (FORCED, "phase1", "13.9 degrees lag", "13.9° (lagging)", "lag of 13.9°", "lags by 13.9", "phase lag = 13.9"),
    (
        FORCED,
        "phase1",
        "lag: 13.9",
        "-13.9° lag",
        "0.2425 rad lag",
        "13°54' lag",
        "13.9° behind the force",
        "346.1 lead",
    ),
    (FORCED, "phase1", "φ = 13.9°, lagging", "Lag 13,9", "phi (rad) = -0.2425", "-0.2425*180/pi", "phi_lag = 13.9"),
    (
        FORCED,
        "X1",
        "0.0769 e^(-j13.9)",
        "0.0769e^(-13.9i)",
        "0.0769 exp(-j*13.9)",
        "0.0769e^-j13.9",
        "0.0769 e^(-j0.2425)",
    ),
    (FORCED, "X1", "0.0769 e^(j(-13.9))", "0.0769e<sup>-j13.9&deg;</sup>", "0.0769∠-13°54'", "0.0769∠13.9° lag"),
    (FORCED, "X1", "0.0769/_-13.9", "0.0747 - 0.0185im", "7.47×10-2 - 1.85×10-2i", "np.complex128(0.0747-0.0185j)"),
    (FORCED, "X1", "0.0747 - 0.0185і", "76.9 e^(-j13.9) mm", "0.0769&lt;-13.9"),
    (FORCED, "Z", "1.0e+03 *\n\n 2.5500 + 0.4500i  -1.0000 - 0.1500i\n -1.0000 - 0.1500i   0.7750 + 0.1500i"),
    (FORCED, "Z", "1.0e+03 *\nColumn 1\n2.55 + 0.45i\n-1.00 - 0.15i\nColumn 2\n-1.00 - 0.15i\n0.775 + 0.15i"),
    (FORCED, "Z", "[[ 2550. +450.j -1000. -150.j]\n [-1000. -150.j   775. +150.j]]"),
    (FORCED, "Z", "2550 + 450i −1000 − 150i\n−1000 − 150i 775 + 150i"),
    (UNDAMPED, "phase1", "π", "180 lag"),
    (
        EQUATIONS,
        "K",
        "1.0e+03 *\n 3.5000 -1.5000\n -1.5000 1.5000",
        ">> K\n\nK =\n\n 1.0e+03 *\n\n 3.5 -1.5\n -1.5 1.5",
    ),
    (
        EQUATIONS,
        "K",
        "1.0e+03 * 3.5 -1.5; -1.5 1.5",
        "1.0e+03 *\r\n\r\n3.5\t-1.5\r\n-1.5\t1.5",
        "1000 x\n3.5 -1.5\n-1.5 1.5",
    ),
    (EQUATIONS, "K", "1000*[3.5, -1.5]\n[-1.5, 1.5]", "[3.5 -1.5]\n[-1.5 1.5] x 10^3", "[3.5 -1.5][-1.5 1.5]*1e3 N/m"),
    (EQUATIONS, "K", "500[7 -3];[-3 3]", "500 (7, -3)\n(-3, 3)", "500 |7 -3|\n|-3 3|", "500⎡7 -3⎤\n⎣-3 3⎦"),
    (EQUATIONS, "K", "3.5 -1.5\n-1.5 1.5 × 10³", "3.5 -1.5\n-1.5 1.5\nx 10^3 N/m", "10^3 * 3.5, -1.5; -1.5, 1.5"),
    (EQUATIONS, "K", "3.5 -1.5\n-1.5 1.5\nkN/m", "103 [3.5 -1.5; -1.5 1.5]", "[7000 -3000]\n[-3000 3000]/2"),
    (EQUATIONS, "K", "500[7 -3]\n1500[-1 1]", "500[7 -3]\n[-1500 1500]", "[3.5 -1.5] kN/m\n[-1.5 1.5] kN/m"),
    (EQUATIONS, "K", "2×2 Matrix{Float64}:\n 3500.0 -1500.0\n -1500.0 1500.0", "K [kN/m] = [3.5 -1.5; -1.5 1.5]"),
    (EQUATIONS, "K", "     [,1]  [,2]\n[1,]  3500 -1500\n[2,] -1500  1500", "{{3.5*^3, -1500.}, {-1500., 1500.}}"),
    (EQUATIONS, "K", table((3500, "&minus;1500"), ("<p>-1500</p>", "<p>1500</p>")), "[3.5 -1.5; -1.5 1.5] кН/м"),
    (
        EQUATIONS,
        "K",
        "<p>1.0e+03 *</p>\n<p>&nbsp; 3.5&nbsp; -1.5<br />&nbsp;-1.5&nbsp; 1.5</p>",
        "[7·500, -1500; -1500, 3·500]",
    ),
    (
        EQUATIONS,
        "M",
        "Diagonal Matrix\n\n 2.5 0\n 0 1.5",
        "2×2 Diagonal{Float64, Vector{Float64}}:\n 2.5   ⋅ \n  ⋅   1.5",
    ),
    (THREE, "K", "Columns 1 through 2\n\n3000 -1000\n-1000 2000\n0 -1000\n\nColumn 3\n\n0\n-1000\n1000"),
    (THREE, "K", " Columns 1 and 2:\n3000 -1000\n-1000 2000\n0 -1000\n Column 3:\n0\n-1000\n1000"),
    (THREE, "K", "     [3 -1 0]\n1000 [-1 2 -1]\n     [0 -1 1]", "[3 -1 0]\n[-1 2 -1] x 1000\n[0 -1 1]"),
    (BUILDING, "A", "[1/5×10^7, 1/5×10^7; 1/5×10^7, 4.5e-8]", "[20 20; 20 45] nm/N", "[20 20; 20 45] µm/kN"),
    (BUILDING, "A", "𝑨 = 10−9 [20 20; 20 45] m/N", "[2 2; 2 4.5] × 10−8", "1/(5 × 107) [1 1; 1 2.25]"),
    (
        BUILDING,
        "A",
        "1/5x107 [1 1]\n[1 2.25]",
        "1.0e-07 *\n 0.2 0.2\n 0.2 0.45",
        "[20 20; 20 45] nanometres per newton",
    ),
    (BUILDING, "K", "[9.10^7, -4.10^7; -4.10^7, 4.10^7]", "[9 × 107, −4 × 107; −4 × 107, 4 × 107]"),
    (BUILDING, "K", "9 × 107 −4 × 107\n−4 × 107 4 × 107", "[9·107, -4·107; -4·107, 4·107]", "[90 -40; -40 40] MN/m"),
    (ITERATION, "D", "[2, 1]\n[2, 2] m/k", "m/k [2, 1]\n[2, 2]", "(m/k)\n[2, 1]\n[2, 2]", "m [2 1]\n[2 2] /k"),
    (ITERATION, "D", "2 1\n2 2 m/k", "m/k\n2 1\n2 2", "m/k * 2, 1; 2, 2", "2 1\n2 2\n(m/k)", "м/к [2 1; 2 2]"),
    (ITERATION, "omega1", "0.5412√𝑘/𝑚", "0·541√(k/m)", "0.541(k/m)<sup>1/2</sup>", "0.541&radic;(κ/m)"),
    (MODES, "omega1", "1910^1/2", "437×10-01", "13.91π rad/s"),
    (FORCED, "amplitude1", "7.69e^ -2", "7.69x10-02"),
    (FORCED, "phase1", "tan-1(-0.2474)"),
    (FORCED, "X1", "0.0769*exp(-1j*13.9)", "0.0769*exp(-13.9*1i)", "0.0769 e−j13.9°", r"0.0769e^{-j13.9^\circ}"),
    (EQUATIONS, "K", "[1.0e+03 *\n3.5 -1.5\n-1.5 1.5]", "1.0e+03 *\n3.5 -1.5\n-1.5 1.5\nN/m"),
    (EQUATIONS, "K", "[3.5 -1.5; -1.5 1.5] 103", "[3.5 -1.5; -1.5 1.5].10^3"),
    (MODES, "omega1", "4.37e-5 Mrad/s", "4.37e-8 Grad/s", "1910^0·5"),
    (FORCED, "phase1", "-13,9 Grad"),
    (SMALL, "lambda1", "10^-1·2100"),
    (SMALL, "lambda1", "2*105", "21·10", "2.10^2 + 10", "14.49^2"),
)

FOR_A_PERSON = rows(
    (MODES, "lambda2", "4\n𝜆2 = 1.309 × 10"),
    (SMALL, "lambda1", "2 x 105", "2×105"),
    (MODES, "omega1", "43.7 rps", "sqrt(1910) (43.7)", "(2) 43.7", "43.7 as", "w1 = 43.7 f1 = 6.96", "2622 /min"),
    (MODES, "omega1", '<p><img src="answer.png"></p>', "4.37 exp 1", "43.(7)"),
    (MODES, "lambda2", "(114.4)2", "0.01309M"),
    (FORCED, "amplitude1", "7.69*10e-2", "7.69*e^-2", "7.69⁻⁰²"),
    (FORCED, "phase1", "-346.1 lag", "-13.9 lead", "the force leads by 13.9", "13.9 lag (346.1 lead)"),
    (FORCED, "X1", "7.47 - 1.85i × 10^-2", "0.0769(cos 13.9 - j sin 13.9)"),
    (EQUATIONS, "K", "K/1000 = [3.5 -1.5; -1.5 1.5]", "K (x10^3) = [3.5 -1.5; -1.5 1.5]", "7 -3; -3 3 * 500"),
    (MODES, "omega1", "43.7 rads", "43.7 / 6.96 Hz", "4.37+01", "4.37×10+1", "437x10(-1)", "437(10)-1"),
    (MODES, "lambda2", "1.31⁰⁴", "1.31x10*4"),
    (FORCED, "amplitude1", "7.69/102", "7.69 -02"),
    (FORCED, "phase1", "-13°9", "-phi = 13.9"),
    (FORCED, "X1", "0.0769/-13.9°", "0.0769(-13.9°)"),
    (EQUATIONS, "K", "[1000*[3.5 -1.5]; [-1.5 1.5]]", "3.5 -1.5 x10^3\n-1.5 1.5", "10e3*[3.5 -1.5; -1.5 1.5]"),
    (EQUATIONS, "K", "Columns 1 through 1\n3500\n-1500\nColumn 2\n-1500"),
    (ITERATION, "omega1", "ω√(m/k) = 0.541"),
    (BUILDING, "K", "[9*107, -4*107; -4*107, 4*107]"),
    (BUILDING, "A", "20 20\n𝑨 = 10−9 [\n] m/N\n20 45"),
    (ITERATION, "omega1", "0.541(k/m)1/2", "0.541(k/m)½"),
)

WRONG = rows(
    (FORCED, "phase1", "13.9 lead", "13.9° leading", "13°54'", "-13.9 rad lag", "346.1 lag", "-12°54'", "13.9"),
    (FORCED, "X1", "0.0769 e^(j13.9)", "0.0769∠13.9° lead", "0.0769 e^(-j13.9 rad)", "0.0769 e^(-j0.2425°)"),
    (FORCED, "amplitude1", "7.69x10-3", "7.69e^2", "76.9 nm", "0·769", "X1 (mm) = 7.69"),
    (MODES, "f1", "6955 MHz", "6.955 mHz", "6.955 per min"),
    (MODES, "omega1", "<p>4.37</p>", "<p><del>43.7</del> 50</p>", "4·37", "4.37 × 103", "43<sup>7</sup>", "43.7 nm"),
    (FREE, "omega1", "0·618"),
    (
        EQUATIONS,
        "K",
        "1.0e+03 *\n 3.5 -1500\n -1500 1500",
        "1.0e+02 *\n 3.5 -1.5\n -1.5 1.5",
        "[3.5 -1.5; -1.5 1.5*1000]",
    ),
    (BUILDING, "A", "[20 20; 20 45] µm/N", "[20 20; 20 45] m/nN"),
    (ITERATION, "D", "[2, 1; 2, 2 m/k]", "k/m [2, 1]\n[2, 2]"),
)


@pytest.mark.parametrize(("problem", "part", "text"), NO_MISTAKE)
def test_a_right_answer_is_correct(problem, part, text):
    mark = problem.marks(**{part: text})[part]
    assert outcome(mark) == "correct", (mark.read_as, mark.message)


@pytest.mark.parametrize(("problem", "part", "text"), FOR_A_PERSON)
def test_an_answer_that_may_be_right_goes_to_a_person(problem, part, text):
    mark = problem.marks(**{part: text})[part]
    assert outcome(mark) == "unreadable", (mark.read_as, mark.message)


@pytest.mark.parametrize(("problem", "part", "text"), WRONG)
def test_a_wrong_answer_stays_wrong(problem, part, text):
    mark = problem.marks(**{part: text})[part]
    assert mark.verdict in ("wrong", "mistake"), (mark.read_as, mark.message)


def test_the_cause_names_both_meanings():
    assert "2*10^5 or 2*105" in SMALL.marks(lambda1="2 × 105")["lambda1"].message


def test_an_imaginary_part_that_is_not_zero_is_refused():
    assert MODES.verdict("omega1", "43.7 + 0.05i") == "unreadable"
