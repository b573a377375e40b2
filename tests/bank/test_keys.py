"""Every part of every family against its definition, worked from M, C and K by numpy and scipy."""

from functools import cached_property

import numpy as np
import pytest
from numpy.linalg import inv, matrix_power, solve
from numpy.testing import assert_allclose
from scipy.linalg import eigh, expm

from problem_bank.method import RunSettings
from problem_bank.part import Kind
from problem_bank.registry import families
from problem_bank.solver import Figures
from tests.bank.test_families import PARTS
from tests.bank.variants import drawn, spread
from tests.solver.samples import assert_parallel

T = 0.37


class Oracle:
    def __init__(self, variant):
        model = variant.key.model
        self.M, self.C, self.K = (np.array(m, dtype=float) for m in (model.mass, model.damping, model.stiffness))
        self.g, self.n, self.system = variant.givens, len(self.M), variant.family.system.name
        roots, modes = eigh(self.K, self.M)
        self.roots = np.where(roots > 1e-12 * roots[-1], roots, 0)
        self.modes = [x / x[np.abs(x) > 1e-7 * np.abs(x).max()][0] for x in modes.T]

    @cached_property
    def A(self):
        return inv(self.K)

    def answer(self, task, stem, i):
        M, K, g, root, mode = self.M, self.K, self.g, self.roots[(i - 1) % self.n], self.modes[(i - 1) % self.n]
        step = (lambda: inv(M) @ K) if task == "inverse-iteration" else (lambda: self.A @ M)
        return {
            "M": lambda: M,
            "C": lambda: self.C,
            "K": lambda: K,
            "A": lambda: self.A,
            "AC": lambda: self.A @ self.C,
            "Minv": lambda: inv(M),
            **dict.fromkeys(("AM", "D"), lambda: self.A @ M),
            **dict.fromkeys(("MinvK", "Dinv"), lambda: inv(M) @ K),
            "a11": lambda: self.A[0, 0],
            "a22": lambda: self.A[1, 1],
            **dict.fromkeys(("a12", "a21"), lambda: self.A[0, 1]),
            **dict.fromkeys(("energy12", "energy21"), lambda: g["loads"] @ self.A[:2, :2] @ g["loads"] / 2),
            **dict.fromkeys(("step", "cycle"), lambda: matrix_power(step(), i) @ g["start"]),
            **dict.fromkeys(("cross_mass", "cross_stiffness"), lambda: 0),
            "Z": lambda: self.impedance() if task == "impedance" else (K, -M),
            "polynomial": lambda: np.linalg.det(-M) * np.poly(self.roots)[::-1],
            "lambda": lambda: root,
            "omega": lambda: root**0.5,
            "period": lambda: 2 * np.pi / root**0.5,
            "f": lambda: root**0.5 / (2 * np.pi),
            "mode": lambda: mode,
            "node": self.node,
            "modal_mass": lambda: mode @ M @ mode,
            "modal_stiffness": lambda: mode @ K @ mode if root else 0,
            "S": lambda: self.sweeping(i),
            "convergence": lambda: self.roots[0] / self.roots[1],
            "table": lambda: {"holzer": self.holzer_table, "stodola": self.stodola_table}.get(
                task, lambda: self.cycles(step())
            )(),
            "amplitudes": lambda: self.holzer()[0],
            "residual": lambda: self.holzer()[1],
            "X": lambda: self.response(i),
            "amplitude": lambda: abs(self.response(i)),
            "phase": lambda: self.response(i) / abs(self.response(i)),
            "coefficient": lambda: solve(np.transpose(self.modes), g["x0"])[i - 1],
            "x": lambda: self.motion()[i - 1],
            "rayleigh": self.rayleigh,
            "rayleigh1": lambda: self.rayleigh(1),
            "rayleigh2": lambda: self.rayleigh(2),
            "dunkerley": lambda: sum(1 / self.roots) ** -0.5,
        }[stem]()

    def impedance(self):
        return self.K + 1j * self.g["omega"] * self.C - self.g["omega"] ** 2 * self.M

    def response(self, i):
        return solve(self.impedance(), self.g["force"])[i - 1]

    def node(self):
        g = self.g
        gaps = {
            "shaft": lambda: [length for i, j, length, _ in g["segments"] if i and j],
            "pendulum": lambda: g["lengths"][1:],
            "string": lambda: g["spans"][1:-1],
            "torsion-bar": lambda: [g["L"]] * (self.n - 1),
        }[self.system]()
        places, mode = np.cumsum([0, *gaps]), self.modes[1]
        after = np.argmax(mode < 0)
        return np.interp(0, mode[[after, after - 1]], places[[after, after - 1]])

    def sweeping(self, count):
        conditions, sweeping = self.modes[:count] @ self.M, np.eye(self.n)
        sweeping[:count] = np.hstack([np.zeros((count, count)), -solve(conditions[:, :count], conditions[:, count:])])
        return sweeping

    def holzer(self):
        """Every mass but the far one is in balance, and what is left over there is the residual."""
        walls = self.K.sum(axis=1) * (self.K.sum(axis=1) > 1e-9 * self.K.max())
        near, far = (-1, 0) if walls[0] and not walls[-1] else (0, -1)
        impedance = self.K - self.g["trial"] ** 2 * self.M
        x = solve(impedance, np.eye(self.n)[far])
        x /= x[near]
        left_over = impedance[far] @ x
        return x, left_over / walls[far] if walls[far] else -left_over

    def holzer_table(self):
        """Each sum is the force in the spring that follows, or the residual at a free end."""
        (x, residual), walls = self.holzer(), self.K.sum(axis=1) * (self.K.sum(axis=1) > 1e-9 * self.K.max())
        order = slice(None, None, -1 if walls[0] and not walls[-1] else 1)
        x, inertia, far = x[order], np.diag(self.M)[order] * self.g["trial"] ** 2, walls[order][-1]
        stretches = np.append(-np.diff(x), x[-1] - residual if far else 0)
        forces = np.append(-np.diag(self.K, 1)[order] * stretches[:-1], far * stretches[-1] if far else residual)
        return np.transpose([inertia, x, inertia * x, forces, stretches])

    def stodola_table(self):
        """A mass hangs from its neighbour that is stiffer to a load of its own, or else from the ground."""
        inertia, own = self.M @ self.g["start"], np.diag(self.A)
        x = self.A @ inertia
        if self.g.get("deflections") == "flexibility":
            return [self.g["start"], inertia, x, x / x[0]]
        carriers = [np.flatnonzero((self.K[i] < 0) & (own < own[i])) for i in range(self.n)]
        stretches = np.array([x[i] - x[j].sum() for i, j in enumerate(carriers)])
        flexibilities = np.array([own[i] - own[j].sum() for i, j in enumerate(carriers)])
        return [inertia, stretches / flexibilities, stretches, x, x / x[0]]

    def cycles(self, matrix):
        def scaled(x):
            return x / x[np.abs(x) > 1e-7 * np.abs(x).max()][0]

        first = matrix @ self.g["start"]
        second = matrix @ scaled(first)
        return [first, scaled(first), second, scaled(second)]

    def motion(self):
        system = np.block([[0 * self.M, np.eye(self.n)], [-inv(self.M) @ self.K, 0 * self.M]])
        return expm(system * T / self.roots[-1] ** 0.5 * 10) @ [*self.g["x0"], *self.g["v0"]]

    def rayleigh(self, refinements=0):
        """Each refinement puts AM once more into both quadratic forms."""
        x = np.array(self.g["start"]) if "start" in self.g else self.A @ np.diag(self.M)
        y = matrix_power(self.A @ self.M, refinements) @ x
        return (x @ self.K @ y / (x @ self.M @ y)) ** 0.5


@pytest.mark.parametrize("style", ["numbers", "multiples"])
@pytest.mark.parametrize("family", [f for f in families() if f.task.name in PARTS], ids=lambda family: family.name)
def test_each_part_of_the_key_meets_its_definition(family, style):
    for variant in spread(family.name, style):
        oracle = Oracle(variant)
        for part in variant.parts.values():
            found, expected = variant.key.answer(part), oracle.answer(family.task.name, part.stem, part.index)
            if part.kind is Kind.SHAPE:
                assert_parallel(found, expected)
                continue
            if part.kind is Kind.PHASE:
                assert -180 < found <= 180
                found = np.exp(1j * np.radians(found))
            if part.kind is Kind.MOTION:
                t = T / oracle.roots[-1] ** 0.5 * 10
                found = sum(a * np.cos(w * t) + b * (np.sin(w * t) if w else t) for w, a, b in found)
            noise = (
                0 if part.kind is Kind.POLYNOMIAL else 1e-9 * max(np.abs(expected).max(), variant.key.magnitude(part))
            )
            assert_allclose(found, expected, rtol=1e-6, atol=noise, err_msg=part.name)


@pytest.mark.parametrize("family", families(), ids=lambda family: family.name)
def test_the_method_worked_to_many_figures_reaches_the_key_by_every_way(family):
    """The key takes its modes from the eigenproblem, and hand work takes them from the task's own method."""
    variants = (drawn(family.name, seed=seed) for seed in range(500))
    variant = next(v for v in variants if not v.key.unfairness(v.asked()))
    for way, pivot in enumerate(["first", "last", "largest"] * 2):
        work = variant.solve(RunSettings(Figures(9), pivot, variant.family.task.method_combinations()[way]))
        for part in variant.asked():
            found, expected = work.answer(part), variant.key.answer(part)
            if part.kind is Kind.SHAPE:
                assert_parallel(found, expected, 0.01)
            else:
                noise = 1e-3 * max(np.abs(expected).max(), variant.key.magnitude(part))
                assert_allclose(found, expected, atol=noise, err_msg=part.name)
