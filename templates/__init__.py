"""The wording and layout of all that a student or an instructor reads."""
