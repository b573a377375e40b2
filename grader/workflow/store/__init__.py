"""The assignment's folder, and the records in it."""
