"""Files as they arrive, to each student's attempts."""
