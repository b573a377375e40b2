"""How far one answer is from another, and answers that are wrong on purpose."""

from math import exp, log, remainder

import numpy as np

from benchmarks.fairness.students.work import Answer
from problem_bank.part import Kind, Part
from problem_bank.sampling import SeededRandom

CLEARLY_OFF = 0.07
BANDS = {"2% to 4%": (0.02, 0.04), "4% to 7%": (0.04, CLEARLY_OFF), "7% to 30%": (CLEARLY_OFF, 0.30)}
_NOISE = 1e-7
_POWER = 4
"""The column of a motion that holds the power of t, which is no result of arithmetic."""


def distance(part: Part, answer: Answer, key: Answer) -> float:
    """The largest relative error of any entry. A zero entry is measured against the largest one."""
    if not key.any():
        return float(answer.any())
    if part.kind is Kind.PHASE:
        return abs(remainder(float(answer - key), 360) / float(key))
    if part.kind is Kind.MOTION:
        answer, key = _with_amplitudes(answer), _with_amplitudes(key)
    if part.kind in (Kind.SHAPE, Kind.POLYNOMIAL):
        place = np.abs(key).argmax() if part.kind is Kind.SHAPE else -1
        if not answer[place]:
            return 1.0
        answer = answer * key[place] / answer[place]
    return float((np.abs(answer - key) / np.where(_counted(part, key), np.abs(key), np.abs(key).max())).max())


def _with_amplitudes(motion: Answer) -> Answer:
    """The cosine and sine of one frequency are one result, A + iB, which is the same if it is written with a phase."""
    joined, waves = motion.astype(complex), motion[:, 0] != 0
    joined[waves, 1] += 1j * motion[waves, 2]
    joined[waves, 2] = 0
    return joined


def _counted(part: Part, key: Answer) -> Answer:
    """The entries that are not truly zero. Only entries of one dimension can be compared for size."""
    if part.kind is Kind.MOTION:
        sizes = np.abs(key[:, 1:3])
        counted = np.array((key != 0) & (sizes.max(axis=1, keepdims=True) > _NOISE * sizes.max()))
        counted[:, 1:3] &= sizes > _NOISE * sizes.max()
        counted[:, _POWER:] = False
        return counted
    mixed = part.kind in (Kind.POLYNOMIAL, Kind.PENCIL, Kind.TABLE)
    return np.array(np.abs(key) > (0 if mixed else _NOISE * np.abs(key).max()))


def can_be_off(part: Part, key: Answer) -> bool:
    return int(_counted(part, key).sum()) > (part.kind in (Kind.SHAPE, Kind.POLYNOMIAL))


def nudged(part: Part, key: Answer, random: SeededRandom, band: str) -> Answer:
    """One entry off by a share in this band, with room to stay so when it is typed to three figures."""
    low, high = BANDS[band]
    answer = key.copy()
    place = random.pick(
        np.flatnonzero(_counted(part, _with_amplitudes(key) if part.kind is Kind.MOTION else key)).tolist()
    )
    whole_wave = part.kind is Kind.MOTION and place % key.shape[1] == 1 and key.flat[place - 1]
    answer.flat[place : place + 1 + bool(whole_wave)] *= 1 + random.pick((-1, 1)) * random.between(
        low + 0.005, high - 0.005
    )
    return answer


def scrambled(part: Part, key: Answer, random: SeededRandom) -> Answer:
    """Each entry up to ten times too large or too small, and one in five of the wrong sign."""
    while True:
        factors = [random.pick((1, 1, 1, 1, -1)) * exp(random.between(-log(10), log(10))) for _ in range(key.size)]
        answer = np.array(key * np.reshape(factors, key.shape))
        if part.kind is Kind.MOTION:
            answer[:, 0] = np.abs(answer[:, 0])
            answer[:, _POWER:] = key[:, _POWER:]
        if part.kind is Kind.PHASE:
            answer = np.array(random.between(-180, 180))
        if distance(part, answer, key) > CLEARLY_OFF:
            return answer
