"""The site for students. It shares no route with the staff service, and may not import it."""
