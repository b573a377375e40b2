"""Sheets, keys, feedback and reports, through the templates."""
