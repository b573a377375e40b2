"""The submissions kept in the folder: one numbered folder for each file, folder or zip that was given."""

import hashlib
import math
import os
import shutil
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from grader.errors import InputError, Message, joined
from grader.files import read_text, write_atomic
from grader.files.system_files import is_system_file
from grader.files.transaction import Transaction
from grader.submissions import Handout, SubmissionReading, merge_readings, read_paths, refuse_if_useless
from grader.workflow.store.folder import Folder, numbered


@dataclass(frozen=True)
class Delivery:
    path: Path
    digest: str
    """Of the content, and of the names within a folder."""

    @property
    def name(self) -> str:
        return Path(os.path.normpath(self.path.absolute())).name


@dataclass(frozen=True)
class Received:
    """Everything sent so far."""

    reading: SubmissionReading
    deliveries: tuple[Delivery, ...]
    new: tuple[Delivery, ...]
    """Those not yet kept."""
    repeats: tuple[str, ...]
    """Files given that were already kept."""


def kept_paths(folder: Folder) -> list[Path]:
    """In the order of arrival."""
    return [path for path in _all_kept(folder) if not is_system_file(path.name)]


def kept_deliveries(folder: Folder) -> list[Delivery]:
    return list(map(_delivery, kept_paths(folder)))


def deliveries_with_system_files(folder: Folder, until: float = math.inf) -> list[Delivery]:
    """As release 0.1 digested them for its stored marks, with the system files last written by the time `until`."""
    paths = (path for path in _all_kept(folder) if path.name not in (".DS_Store", "Thumbs.db"))
    return [_delivery(path, until) for path in paths if not is_system_file(path.name) or path.stat().st_mtime <= until]


def receive(folder: Folder, given: Sequence[Path], handout: Handout, change: Transaction) -> Received:
    """Read what is `given`, and what is kept unless the `change` withdraws it. Nothing is written."""
    deliveries = [_delivery(path) for path in kept_paths(folder) if not change.moves(path.parent)]
    if given and all(is_system_file(path.name) for path in given):
        raise InputError(str(given[0]), "it is a system or lock file, and holds no answers", "Give the answer file.")
    given = [path for path in given if not is_system_file(path.name)]
    known, kept, repeats = {(delivery.name, delivery.digest) for delivery in deliveries}, len(deliveries), []
    for path in given:
        if path.is_dir() and folder.private.resolve().is_relative_to(path.resolve()):
            raise InputError(str(path), "it holds the assignment's own files", "Put the submissions in another folder.")
        delivery = _delivery(path)
        if (delivery.name, delivery.digest) in known:
            repeats.append(str(path))
        else:
            known.add((delivery.name, delivery.digest))
            deliveries.append(delivery)
    readings = read_paths([delivery.path for delivery in deliveries], handout)
    if not repeats:
        refuse_if_useless(readings[kept:])
    return Received(merge_readings(readings), tuple(deliveries), tuple(deliveries[kept:]), tuple(repeats))


def keep(folder: Folder, deliveries: Sequence[Delivery], change: Transaction) -> None:
    last = max(
        (int(number.name) for home in (folder.submissions, folder.withdrawn) for number in numbered(home)), default=0
    )
    for number, delivery in enumerate(deliveries, last + 1):
        staging = change.replace_folder(folder.submissions / f"{number:04}")
        if delivery.path.is_dir():
            (staging / delivery.name).mkdir()
        for name, file in _files(delivery.path):
            target = staging / delivery.name / name
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, target)


def withdraw(folder: Folder, name: str, change: Transaction) -> None:
    """Move the submission of this name or number out of the marking."""
    paths = kept_paths(folder)
    named = [p for p in paths if p.name == Path(name).name or p.parent.name.lstrip("0") == name.lstrip("0")]
    if len({path.parent for path in named}) != 1:
        listing = ", ".join(f"{int(path.parent.name)} ({path.name})" for path in (named or paths)[-20:])
        cause = f'{"several submissions are" if named else "no submission is"} called "{name}"'
        raise InputError(str(folder.submissions), cause, f"Give a number: {listing}." if paths else "None is kept.")
    change.move(named[0].parent, folder.withdrawn / named[0].parent.name)


def note_as_simulated(folder: Folder, path: Path) -> None:
    write_atomic(folder.simulated, "".join(f"{d}\n" for d in sorted({*_simulated(folder), _delivery(path).digest})))


def simulation_warnings(folder: Folder, deliveries: Sequence[Delivery]) -> list[str]:
    """Simulated answers that are forgotten would fill in real students' blanks."""
    digests = _simulated(folder)
    names = [delivery.name for delivery in deliveries if delivery.digest in digests]
    if len(names) == len(deliveries):
        return []
    remedy = Message("Remove it with `vibgrade withdraw`.", page="Withdraw it under Marking.")
    return [joined(f"{name} holds simulated answers, and they count. ", remedy) for name in names]


def _simulated(folder: Folder) -> list[str]:
    return read_text(folder.simulated).split() if folder.simulated.is_file() else []


def _all_kept(folder: Folder) -> Iterator[Path]:
    return (path for number in numbered(folder.submissions) for path in sorted(number.iterdir()))


def _files(path: Path, until: float = -math.inf) -> Iterator[tuple[str, Path]]:
    """Each readable file, by its name within `path`. Reading reports those that are not.

    System files are left out, unless they were last written by the time `until`.
    """
    inside = sorted(Path(home, name) for home, _, names in os.walk(path) for name in names) if path.is_dir() else [path]
    for file in inside:
        name = file.relative_to(path).as_posix()
        if file.is_file() and (not is_system_file(name) or file.stat().st_mtime <= until) and _can_open(file):
            yield name, file


def _can_open(file: Path) -> bool:
    """Permissions do not show a file that another program has locked."""
    try:
        file.open("rb").close()
    except OSError:
        return False
    return True


def _delivery(path: Path, until: float = -math.inf) -> Delivery:
    if not path.exists():
        raise InputError(str(path), "there is no such file or folder", "Check the path.")
    whole = hashlib.sha256()
    for name, file in _files(path, until):
        with file.open("rb") as stream:
            whole.update(os.fsencode(name) + hashlib.file_digest(stream, "sha256").digest())
    return Delivery(path, whole.hexdigest()[:16])
