"""Seeded systems, with matrices built without the solver."""

import numpy as np

ENDS = ("fixed-free", "free-fixed", "fixed-fixed", "free-free")


def stiffness_of(size, springs):
    """From the strain energy: each spring adds k b b', where b x is its stretch."""
    places = np.vstack([np.zeros(size), np.eye(size)])
    return sum(k * np.outer(places[i] - places[j], places[i] - places[j]) for i, j, k in springs)


def row(size, ends, seed=0):
    random = np.random.default_rng([size, seed])
    pairs = [(0, 1)] * ends.startswith("fixed") + [(i, i + 1) for i in range(1, size)]
    pairs += [(size, 0)] * ends.endswith("fixed")
    return random.uniform(1, 9, size).tolist(), [(i, j, random.uniform(100, 900)) for i, j in pairs]


def tree(size, seed):
    random = np.random.default_rng([size, seed])
    springs = [(int(random.integers(min(1, j - 1), j)), j, random.uniform(100, 900)) for j in range(1, size + 1)]
    return random.uniform(1, 9, size).tolist(), springs


def coupled(size, ends="fixed-free", seed=0):
    """M and K, with an M that is not diagonal."""
    masses, springs = row(size, ends, seed)
    mixing = np.random.default_rng(seed).uniform(-0.7, 0.7, (size, size))
    return (np.diag(masses) + mixing @ mixing.T).tolist(), stiffness_of(size, springs).tolist()


def all_tied(size):
    """Unit masses, each tied to the ground and to every other: the roots are 1, and size + 1 repeated."""
    return np.eye(size).tolist(), ((size + 1) * np.eye(size) - 1).tolist()


def assert_parallel(found, expected, tolerance=1e-7):
    found, expected = np.array(found, dtype=float), np.array(expected, dtype=float)
    largest = np.abs(expected).argmax()
    np.testing.assert_allclose(found / found[largest], expected / expected[largest], atol=tolerance)
