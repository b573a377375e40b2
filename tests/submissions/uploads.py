"""Submissions made in memory."""

import io
import zipfile
from pathlib import Path
from tempfile import TemporaryDirectory

from grader.submissions import read_paths


def read_upload(name, data, handout):
    with TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_bytes(data)
        [reading] = read_paths([path], handout)
    return reading


def zipped(files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def moodle_zip(files):
    """Each name with its content and its upload time."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, (content, time) in files.items():
            entry = zipfile.ZipInfo(name, time)
            entry.create_system = 3
            archive.writestr(entry, content)
    return stream.getvalue()
