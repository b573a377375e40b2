"""The physical systems, one a file."""
