"""The error for input that an instructor has to fix, and the wording of messages for each front."""

from collections.abc import Callable
from typing import Self


class Message(str):
    """Text that names a command or an option, with the wording for web pages, which name a tab or a button.

    As a string it is the wording for the command line and both APIs. Formatting it drops the other: use `joined`.
    """

    page: str

    def __new__(cls, text: str, page: str = "") -> Self:
        message = super().__new__(cls, text)
        message.page = page or text
        return message


def on_page(text: str) -> str:
    """The wording for a web page."""
    return text.page if isinstance(text, Message) else text


def joined(*texts: str) -> Message:
    """The texts end to end, in both wordings."""
    return Message("".join(texts), "".join(map(on_page, texts)))


def edited(text: str, edit: Callable[[str], str]) -> Message:
    """The text with `edit` applied to both wordings."""
    return Message(edit(text), edit(on_page(text)))


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


class InputError(Exception):
    """Unusable input. The message names the place, the cause and the remedy, any of which may be a `Message`."""

    def __init__(self, place: str, cause: str, remedy: str = "") -> None:
        super().__init__(place, cause, remedy)
        self.place = place
        self.cause = cause
        self.remedy = remedy

    @classmethod
    def from_os_error(cls, error: OSError) -> Self:
        place, cause = str(error.filename or "vibgrade"), error.strerror or str(error)
        return cls(place, cause, "Check the path, its permissions and the free space.")

    @property
    def message(self) -> Message:
        cause = edited(self.cause, lambda text: text.rstrip("."))
        return edited(joined(self.place, ": ", cause, ". ", self.remedy), str.rstrip)

    def __str__(self) -> str:
        return str(self.message)
