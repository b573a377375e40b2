"""Scripts worked with numpy, and the mistakes that the marker names in them."""

import numpy as np
from scipy.linalg import eigh

from grader.marking.pipeline import ProblemAnswers, judge
from tests.marking.claims import typed


def springs(pairs, values):
    """From the strain energy. 0 is the ground."""
    unit = np.eye(np.max(pairs) + 1)[:, 1:]
    return sum(k * np.outer(unit[i] - unit[j], unit[i] - unit[j]) for (i, j), k in zip(pairs, values, strict=True))


def modes_of(mass, stiffness):
    roots, shapes = eigh(stiffness, mass)
    omegas = {f"omega{i}": root**0.5 if root > 1e-9 * roots[-1] else 0 for i, root in enumerate(roots, 1)}
    return omegas | {f"mode{i}": np.round(x / max(x, key=abs), 9) for i, x in enumerate(shapes.T, 1)}


def named(variant, doubts=False, **answers):
    """The mistakes named in these answers, typed to four figures. If there are any, they must explain them all."""
    texts = {part: typed(answers[name], 4) for name, part in variant.parts.items() if name in answers}
    assert len(texts) == len(answers)
    [judgements] = judge([ProblemAnswers(variant, texts, digits=4)])
    found = [j.diagnosis for j in judgements if j.diagnosis]
    assert not found or all(j.verdict not in ("wrong", "unreadable") for j in judgements), judgements
    return {id for each in found for id in (each.mistake, *(each.doubts if doubts else ()))}
