"""What is asked and what the answers are."""
