"""The tasks, one a file, each with its mistakes."""
