"""The steady response by Cramer's rule, in rectangular or in polar form."""

from cmath import phase
from functools import cached_property
from math import degrees, radians, remainder

from benchmarks.fairness.students.algebra import determinant, replaced
from benchmarks.fairness.students.student import Matrix, Number
from benchmarks.fairness.students.work import Work


class Impedance(Work):
    task = "impedance"
    mistakes = (
        *Work.mistakes,
        *("phase-quadrant", "phase-sign", "radians-for-degrees", "damper-without-omega", "mass-sign"),
        "damping-ignored",
    )

    @cached_property
    def impedance(self) -> Matrix:
        student, omega = self.student, self.givens["omega"]
        square = student.write(omega**2) * (-1 if self.mistake == "mass-sign" else 1)
        rate = {"damper-without-omega": 1, "damping-ignored": 0}.get(self.mistake, omega)
        return [
            [
                complex(student.add_products((k, -square * m)), student.write(rate * c))
                for k, m, c in zip(*rows, strict=True)
            ]
            for rows in zip(self.stiffness, self.model.mass, self.model.damping, strict=True)
        ]

    @cached_property
    def bottom(self) -> Number:
        return determinant(self.student, self.impedance)

    def top(self, i: int) -> Number:
        return determinant(self.student, replaced(self.impedance, i, list(self.givens["force"])))

    @property
    def polar(self) -> bool:
        return self.student.habit("divides in polar form", (True, False))

    def part_z(self) -> Matrix:
        return self.impedance

    def part_x(self, i: int) -> Number:
        student, bottom = self.student, self.bottom
        if bottom.imag and student.habit("multiplies by the conjugate", (True, False)):
            square = student.add_products((bottom.real**2, bottom.imag**2))
            return student.divide(student.write(self.top(i) * bottom.conjugate()), square)
        return student.divide(self.top(i), bottom)

    def part_amplitude(self, i: int) -> Number:
        write = self.student.write
        if self.polar:
            return self.student.divide(write(abs(self.top(i))), write(abs(self.bottom)))
        return write(abs(self.part_x(i)))

    def part_phase(self, i: int) -> Number:
        write = self.student.write
        if self.polar:
            angle = remainder(write(degrees(phase(self.top(i)))) - write(degrees(phase(self.bottom))), 360)
        else:
            angle = degrees(phase(self.part_x(i)))
        slips = {"phase-quadrant": remainder(angle, 180), "phase-sign": -angle, "radians-for-degrees": radians(angle)}
        return write(slips.get(self.mistake, angle))
