"""Mistakes that several systems or tasks share. Those of one system or task are in its own file."""
