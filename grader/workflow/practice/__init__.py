"""Practice on variants that give away nothing that is graded."""
