"""Typed text to numbers, formulas, vectors and matrices."""
