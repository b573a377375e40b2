"""The numerical methods."""
