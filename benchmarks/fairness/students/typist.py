"""Answers as a student types them."""

from dataclasses import dataclass
from math import atan2, hypot

from benchmarks.fairness.students.student import Number, Student
from benchmarks.fairness.students.work import Answer
from problem_bank.part import Kind, Part
from problem_bank.units import FREQUENCY, ONE, Monomial
from problem_bank.variant import Variant


def _symbols(scale: Monomial) -> str:
    """Such as k/m or sqrt(k/m)."""
    if any(doubled % 2 for _, doubled in scale.doubled):
        return f"sqrt({_symbols(scale**2)})"
    powers = [(name if abs(n) == 2 else f"{name}^{abs(n) // 2}", n > 0) for name, n in scale.in_order]
    above, below = ([text for text, up in powers if up == side] for side in (True, False))
    bottom = "*".join(below)
    return ("*".join(above) or "1") + (f"/({bottom})" if len(below) > 1 else f"/{bottom}" if below else "")


def _sum(terms: list[str]) -> str:
    return " + ".join(term for term in terms if term != "0").replace("+ -", "- ") or "0"


@dataclass(frozen=True)
class Typist:
    variant: Variant
    student: Student

    def typed(self, part: Part, answer: Answer) -> str:
        bare = self.variant.style != "multiples" or part.kind is Kind.TABLE or self.student.mistake == "dropped-scale"
        rate = ONE if bare else self.variant.system.scale_of(FREQUENCY)
        scales = [ONE if bare else self.carried(part, scale, rate) for scale in self.variant.scales(part)]
        if part.kind is Kind.POLYNOMIAL:
            terms = [
                self.term(c, rate ** (2 * (len(answer) - 1 - n)), f"*w^{2 * n}" * (n > 0)) for n, c in enumerate(answer)
            ]
            return _sum(terms[::-1]) + self.student.habit("writes an equation", ("", " = 0"))
        if part.kind is Kind.MOTION:
            return _sum([self.wave(row, scales[0], rate) for row in answer])
        if part.kind is Kind.PENCIL:
            entries = [
                _sum([self.term(k, scale), self.term(m, scale / rate**2, "*w^2")])
                for k, m, scale in zip(answer[0].flat, answer[1].flat, scales, strict=True)
            ]
        else:
            entries = [self.term(entry, scale) for entry, scale in zip(answer.flat, scales, strict=True)]
        if answer.ndim == 0:
            return entries[0] + self.unit(part)
        width = answer.shape[-1]
        return "[" + "; ".join(", ".join(entries[n : n + width]) for n in range(0, len(entries), width)) + "]"

    def wave(self, row: Answer, scale: Monomial, rate: Monomial) -> str:
        """One row of a motion: w, A, B, the rate of decay and the power of t."""
        w, a, b, decay, power = row
        if not w:
            first = self.term(a, scale * rate ** int(power), f"*t^{power:.0f}" if power else "")
            return _sum([first, self.term(b, scale * rate, "*t")])
        angle, exponent = f"{self.term(w, rate)}*t", f"{self.term(-decay, rate)}*t"
        envelope = self.student.habit("exponential", ("*exp({})", " e^({})")).format(exponent) if decay else ""
        way = (
            self.student.habit("writes a wave", ("apart", "apart", "bracket", "sine", "cosine")) if a and b else "apart"
        )
        if way in ("sine", "cosine"):
            phase = atan2(a, b) if way == "sine" else -atan2(b, a)
            return self.term(hypot(a, b), scale, f"{envelope}*{way[:3]}({_sum([angle, self.figures(phase)])})")
        inside = "" if way == "bracket" else envelope
        both = _sum([self.term(a, scale, f"{inside}*cos({angle})"), self.term(b, scale, f"{inside}*sin({angle})")])
        return f"({both}){envelope}" if way == "bracket" else both

    def carried(self, part: Part, scale: Monomial, rate: Monomial) -> Monomial:
        """Most carry the symbols through a mistake. The rest work in bare numbers and add the expected symbols."""
        if not self.student.habit("carries symbols", (True, True, False)):
            return scale
        match self.student.mistake, part.stem:
            case "omega-squared", "omega" | "rayleigh" | "dunkerley":
                return scale**2
            case ("reciprocal", "omega" | "rayleigh" | "dunkerley") | (
                "stiffness-for-flexibility",
                "A" | "a11" | "a12" | "a21" | "a22",
            ):
                return scale**-1
            case "wrong-extreme", "D" | "Dinv":
                return scale * rate ** (4 if part.stem == "D" else -4)
        return scale

    def unit(self, part: Part) -> str:
        unit = self.variant.unit(part)
        if self.variant.style != "numbers" or not unit:
            return ""
        if self.student.mistake == "wrong-unit":
            return " " + self.student.habit("wrong unit", [other for other in ("N/m", "kg", "m/s") if other != unit])
        # A slip that is labelled with its own unit is no slip, and one that is mislabelled is two.
        return f" {unit}" if not self.student.mistake and self.student.habit("types units", (True, False)) else ""

    def term(self, value: Number, scale: Monomial, tail: str = "") -> str:
        if not value:
            return "0"
        text = self.figures(value.real)
        if value.imag:
            text = f"({text} {'-' if value.imag < 0 else '+'} {self.figures(abs(value.imag))}i)"
        return text + (f"*{_symbols(scale)}" if scale else "") + tail

    def figures(self, value: float) -> str:
        """Every figure carried, with trailing zeros unless the student drops them as a calculator does."""
        value, digits = self.student.write(float(value)), self.student.digits
        if 10 ** (digits - 1) <= abs(value) < 1e6:
            return f"{value:.0f}"
        return format(value, f"{self.student.habit('keeps zeros', ('#', '#', ''))}.{digits}g")
