"""One request's files, under their own names in a temporary folder."""

import re
import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

from starlette.datastructures import UploadFile

from grader.errors import InputError, edited

_FORBIDDEN = re.compile(r'[\x00-\x1f\x7f<>:"|?*]|^(?=(?:con|prn|aux|nul|com\d|lpt\d) *(?:\.|$))', re.IGNORECASE)
_NAME_BYTES = 200
_PREFIX = "vibgrade-upload-"


class Uploads:
    def __init__(self) -> None:
        self._home = TemporaryDirectory(prefix=_PREFIX, ignore_cleanup_errors=True)
        self._root = Path(self._home.name).resolve()
        self._count = 0

    def file(self, upload: UploadFile) -> Path:
        """Each has a folder to itself, since every student's may be called answers.csv."""
        return _save(upload, self._new_folder())

    def assignment(self, source: UploadFile | str, pictures: Iterable[UploadFile] = ()) -> Path:
        """An assignment file, sent or typed, with its pictures beside it."""
        if isinstance(source, str):
            path = self._new_folder() / "assignment.toml"
            path.write_bytes(source.encode(errors="replace"))
        else:
            path = self.file(source)
        for picture in pictures:
            _save(picture, path.parent)
        return path

    def again(self, files: Mapping[str, bytes]) -> Path:
        """The files of an earlier request, side by side. Returns the first."""
        folder = self._new_folder()
        for name, data in files.items():
            (folder / name).write_bytes(data)
        return folder / next(iter(files))

    def shorten_paths(self, message: str) -> str:
        """The message without the temporary folders of this or any earlier request."""
        folders = re.escape(str(self._root.with_name(_PREFIX))) + r"\w+[/\\]\d+[/\\]?"
        return edited(message, lambda text: re.sub(folders, "", text))

    def discard(self) -> None:
        self._home.cleanup()

    def _new_folder(self) -> Path:
        self._count += 1
        folder = self._root / str(self._count)
        folder.mkdir()
        return folder


def name_of(upload: UploadFile) -> str:
    """The last step of the name that was sent, as any file system can hold it."""
    sent = re.split(r"[/\\]", upload.filename or "")[-1]
    name = _FORBIDDEN.sub("_", sent).rstrip(". ").encode(errors="replace")
    if len(name) > _NAME_BYTES:  # an LMS puts the student first, and the kind of file comes last
        name = name[: _NAME_BYTES - 20] + name[-20:]
    return name.decode(errors="ignore") or "upload"


def _save(upload: UploadFile, folder: Path) -> Path:
    path = folder / name_of(upload)
    if path.exists():
        raise InputError(path.name, "two files have this name", "Send each once.")
    with path.open("xb") as stream:
        shutil.copyfileobj(upload.file, stream)
    return path
