"""The error for input that an instructor has to mend."""


class InputError(Exception):
    """Unusable input. The message names the place, the cause and the remedy."""

    def __init__(self, place: str, cause: str, remedy: str = "") -> None:
        super().__init__(place, cause, remedy)
        self.place = place
        self.cause = cause
        self.remedy = remedy

    def __str__(self) -> str:
        return f"{self.place}: {self.cause.rstrip('.')}. {self.remedy}".rstrip()
