"""Why a method can give no answer. Each is reported in words, never as NaN."""


class SolverError(ValueError):
    """The method cannot be carried through on this system."""


class SingularMatrix(SolverError):
    """A matrix that has to be inverted has no inverse, such as K of a system that is free to move."""


class NotConverged(SolverError):
    """An iteration did not converge within its limit of cycles."""


class Resonance(SolverError):
    """An undamped mode is driven at its natural frequency."""


class NotPositiveDefinite(SolverError):
    """Some motion has no kinetic energy, or a negative strain energy."""
