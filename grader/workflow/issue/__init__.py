"""Issuing and reissuing an assignment."""
