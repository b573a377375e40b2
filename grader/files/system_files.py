"""Files that an operating system or an office program leaves beside the user's own."""

import re
import shutil
from collections.abc import Collection
from pathlib import Path

_SYSTEM_FILE = re.compile(
    r"(?:^|/)(?:__MACOSX(?:/|$)|(?:\._|~\$|\.~lock\.)[^/]*$|(?:\.DS_Store|Thumbs\.db|desktop\.ini)$)"
)


def is_system_file(name: str) -> bool:
    """Whether a name, or a relative path with forward slashes, is one such as .DS_Store or an office lock file."""
    return bool(_SYSTEM_FILE.search(name))


def copy_files(source: Path, target: Path, without: Collection[Path] = ()) -> None:
    """Copy a folder's content, without system files, and without permissions that would make the copy read-only."""
    target.mkdir(parents=True, exist_ok=True)
    for path in source.iterdir():
        if is_system_file(path.name) or path in without:
            continue
        if path.is_dir():
            copy_files(path, target / path.name, without)
        else:
            shutil.copyfile(path, target / path.name)
