"""vibgrade's own JSON files, each of which names its format and version."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from grader.errors import InputError
from grader.files.limits import ZIP_BYTES, read_bytes

_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


def stored_json(format: str, version: int, head: Mapping[str, object], name: str, entries: Iterable[object]) -> str:
    """JSON text with the `head` first and the `entries` under `name`, one a line so that it can be searched."""
    return "".join(stored_pieces(format, version, head, name, entries))


def stored_pieces(
    format: str, version: int, head: Mapping[str, object], name: str, entries: Iterable[object]
) -> Iterator[str]:
    """The same text an entry at a time, so that a large class's need not be held whole."""
    opening = json.dumps({"format": format, "version": version, **head}, ensure_ascii=False, indent=1)
    yield f'{opening[:-2]},\n "{name}": [\n'
    for number, entry in enumerate(entries):
        yield ",\n" * bool(number) + _encode(entry)
    yield "\n]}\n"


@contextmanager
def read_stored(
    path: Path, format: str, version: int, remedy: str, hook: Callable[[dict[str, Any]], object] | None = None
) -> Iterator[dict[str, Any]]:
    """Yield the file's content. A key that the block finds missing, or of the wrong kind, is an InputError.

    `hook` is json's `object_hook`.
    """
    try:
        stored = json.loads(read_bytes(path, ZIP_BYTES), object_hook=hook)
        if stored["format"] != format:
            raise ValueError(f"its format is not {format}")
        if stored["version"] > version:
            raise InputError(str(path), "it was written by a later release of vibgrade", "Upgrade vibgrade.")
        yield stored
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else str(error)
        raise InputError(str(path), f"it is damaged ({cause})", remedy) from error
