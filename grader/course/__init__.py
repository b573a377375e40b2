"""The assignment folder and the operations on it."""
