"""Building an assignment in a form, with the assignment file as the one record."""
