"""The upload times that Moodle gives the entries of its zip."""

import re
import stat
import struct
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from zipfile import ZipInfo

_ENTRY = re.compile(r"([^/]*?)_assignsubmission_([a-z]+)")
_FILE_SYSTEM_FIELDS = {0x000A, 0x5455, 0x5855, 0x7875}  # NTFS times, Unix times and owners
_MS_DOS = 0
_TICK = timedelta(seconds=2)
"""The resolution of a zip's times."""


def upload_times(entries: Sequence[ZipInfo]) -> dict[str, datetime]:
    """Each entry's upload time by name, on the server's clock. Empty unless the zip is as Moodle wrote it.

    A zip that was packed again may carry the time of unpacking, and some Moodles write the time of the download.
    """
    times, by_account = {}, {}
    for entry in entries:
        named = _ENTRY.match(entry.filename)
        if not named or _packed_from_disk(entry):
            return {}
        if named[2] == "file" and entry.date_time[0] > 1980:  # online text is dated at the download
            try:
                times[entry.filename] = by_account[named[1]] = datetime(*entry.date_time)
            except ValueError:
                return {}
    moments = by_account.values()
    written_in_one_go = len(moments) > 1 and max(moments) - min(moments) <= _TICK * (len(moments) - 1)
    return {} if written_in_one_go else times


def _packed_from_disk(entry: ZipInfo) -> bool:
    """Whether the entry was packed again. Moodle's own zip has no folders, file types or file system times."""
    return (
        entry.is_dir()
        or entry.create_system == _MS_DOS
        or stat.S_ISREG(entry.external_attr >> 16)
        or not _FILE_SYSTEM_FIELDS.isdisjoint(_field_ids(entry.extra))
    )


def _field_ids(extra: bytes) -> Iterator[int]:
    while len(extra) >= 4:
        id, size = struct.unpack("<HH", extra[:4])
        yield id
        extra = extra[4 + size :]
