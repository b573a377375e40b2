"""vibgrade's own JSON files, each of which names its format and version."""

import json
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from grader.errors import InputError
from grader.files.limits import ZIP_BYTES, read_bytes

_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


def stored_json(format: str, version: int, head: Mapping[str, object], name: str, entries: Iterable[object]) -> str:
    """JSON text with the `head` first and the `entries` under `name`, one a line so that it can be searched."""
    opening = json.dumps({"format": format, "version": version, **head}, ensure_ascii=False, indent=1)
    lines = ",\n".join(map(_encode, entries))
    return f'{opening[:-2]},\n "{name}": [\n{lines}\n]}}\n'


@contextmanager
def read_stored(path: Path, format: str, version: int, remedy: str) -> Iterator[dict[str, Any]]:
    """Yield the file's content. A key that the block finds missing, or of the wrong kind, is an InputError."""
    data = read_bytes(path, ZIP_BYTES)
    try:
        stored = json.loads(data)
        if stored["format"] != format:
            raise ValueError(f"its format is not {format}")
        if stored["version"] > version:
            raise InputError(str(path), "it was written by a later release of vibgrade", "Upgrade vibgrade.")
        yield stored
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else str(error)
        raise InputError(str(path), f"it is damaged ({cause})", remedy) from error
