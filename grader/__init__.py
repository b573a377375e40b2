"""From the instructor's files to marks."""
