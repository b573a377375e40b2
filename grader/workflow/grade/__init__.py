"""Marking a class, reviewing its marks and exporting them."""
