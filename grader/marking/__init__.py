"""Comparison, follow-through, diagnosis and scores."""
