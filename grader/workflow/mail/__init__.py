"""Mailing each student their sheet, link or feedback."""
