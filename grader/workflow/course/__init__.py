"""A course: one class list, and the assignments in the folders below it."""
