"""The assignment file, the roster and the issued variants."""
