"""Refusals, and the HTTP status of each."""

from concurrent.futures.process import BrokenProcessPool

from grader.errors import InputError

REFUSALS = (InputError, OSError)
"""What the command line reports with exit status 2."""
FAULT = "vibgrade itself failed. The terminal in which `vibgrade serve` runs has the details."
_STOPPED = "The work was stopped before it ended, perhaps for want of memory. Try again."


class NotFound(InputError):
    """The address names nothing."""


class NameTaken(InputError):
    """The name belongs to another assignment."""


def status_of(error: BaseException) -> int:
    if not isinstance(error, REFUSALS):
        return 500
    return 404 if isinstance(error, NotFound) else 409 if isinstance(error, NameTaken) else 422


def message_of(error: BaseException) -> str:
    if isinstance(error, BrokenProcessPool):
        return _STOPPED
    if isinstance(error, OSError):
        error = InputError.from_os_error(error)
    return error.message if isinstance(error, InputError) else FAULT
