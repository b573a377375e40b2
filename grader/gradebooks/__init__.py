"""Scores and feedback as each LMS takes them."""
