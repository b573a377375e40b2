"""The submissions kept in the folder: one numbered folder for each file, folder or zip that was given."""

import hashlib
import math
import os
import shutil
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from grader.assignment.settings import Policy
from grader.errors import InputError, Message, joined
from grader.files import read_text, write_atomic
from grader.files.atomic import write_file
from grader.files.system_files import is_system_file
from grader.files.transaction import Transaction
from grader.submissions import Handout, Notice, SubmissionReading, merge_readings, read_paths, refuse_if_useless
from grader.workflow.store import hand_ins, scripts
from grader.workflow.store.database import opened
from grader.workflow.store.folder import Folder, IssuedAssignment, numbered
from grader.workflow.store.readings import CachedReadings
from grader.workflow.store.scripts import Script


@dataclass(frozen=True)
class Delivery:
    path: Path
    digest: str
    """Of the content, and of the names within a folder."""

    @property
    def name(self) -> str:
        return Path(os.path.normpath(self.path.absolute())).name


class SentFile(NamedTuple):
    number: int
    """Of the submission that holds it."""
    name: str
    """From the submission's own name down, through any folders and zips."""


@dataclass(frozen=True)
class Received:
    """Everything sent so far."""

    reading: SubmissionReading
    deliveries: tuple[Delivery, ...]
    new: tuple[Delivery, ...]
    """Those not yet kept."""
    repeats: tuple[str, ...]
    """Files given that were already kept."""
    files: Mapping[str, Sequence[SentFile]]
    """By student."""
    last_work: Mapping[str, int]
    """By student, the number of the last submission that brought a new attempt."""
    cache: CachedReadings
    batches: Sequence[int] = ()
    """The number of the submission that each attempt's `batch` stands for."""


def kept_paths(folder: Folder) -> list[Path]:
    """In the order of arrival."""
    return [path for path in _all_kept(folder) if not is_system_file(path.name)]


def kept_deliveries(folder: Folder) -> list[Delivery]:
    return [*map(_delivery, kept_paths(folder)), *_portal(folder)]


def kept_scripts(folder: Folder) -> list[tuple[int, Script]]:
    return [(int(p.parent.name), scripts.read_script(p)) for p in kept_paths(folder) if p.name == scripts.FILE]


def last_number(folder: Folder) -> int:
    return max(
        (int(path.name) for home in (folder.submissions, folder.withdrawn) for path in numbered(home)), default=0
    )


def deliveries_with_system_files(folder: Folder, until: float = math.inf) -> list[Delivery]:
    """As release 0.1 digested them for its stored marks, with the system files last written by the time `until`."""
    paths = (path for path in _all_kept(folder) if path.name not in (".DS_Store", "Thumbs.db"))
    kept = (path for path in paths if not is_system_file(path.name) or path.stat().st_mtime <= until)
    return [*(_delivery(path, until) for path in kept), *_portal(folder)]


def receive(folder: Folder, given: Sequence[Path], handout: Handout, policy: Policy, change: Transaction) -> Received:
    """Read what is `given`, and what is kept as the `change` will leave it. Nothing is written."""
    pending = list(_kept_after(folder, change))
    deliveries = [_delivery(path) for _, path in pending]
    if given and all(is_system_file(path.name) for path in given):
        raise InputError(str(given[0]), "it is a system or lock file, and holds no answers", "Give the answer file.")
    given = [path for path in given if not is_system_file(path.name)]
    known, kept, repeats = {(delivery.name, delivery.digest) for delivery in deliveries}, len(deliveries), []
    for path in given:
        if path.is_dir() and folder.private.resolve().is_relative_to(path.resolve()):
            raise InputError(str(path), "it holds the assignment's own files", "Put the submissions in another folder.")
        delivery = _delivery(path)
        if delivery.name == scripts.FILE:  # a student's file of this name could speak for anybody
            remedy = "Type the script in, or undo its withdrawal in the history."
            raise InputError(str(path), "that name is kept for paper scripts that were typed in", remedy)
        if (delivery.name, delivery.digest) in known:
            repeats.append(str(path))
        else:
            known.add((delivery.name, delivery.digest))
            deliveries.append(delivery)
    first_new = last_number(folder) + 1
    numbers = [*(number for number, _ in pending), *range(first_new, first_new + len(deliveries) - kept)]
    paths = [(number, delivery.path) for number, delivery in zip(numbers, deliveries, strict=True)]
    typed = [(number, scripts.read_script(path)) for number, path in paths if path.name == scripts.FILE]
    sent = [(number, path) for number, path in paths if path.name != scripts.FILE]
    cache = CachedReadings(
        folder, handout, [(d.path.name, d.digest) for d in deliveries if d.path.name != scripts.FILE]
    )
    readings = read_paths([path for _, path in sent], handout, [script.student for _, script in typed], cache)
    if not repeats:
        refuse_if_useless(readings[kept - len(typed) :])
    files = defaultdict(list)
    for (number, _), each in zip(sent, readings, strict=True):
        for student, name in each.files:
            files[student].append(SentFile(number, name))
    reading = merge_readings(readings)
    arrivals = [*((sent[a.batch][0], a.student) for a in reading.attempts), *((n, s.student) for n, s in typed)]
    # When a script was typed in says nothing of when it was written. So only a time can put other work before it.
    on_paper = (script.attempt(-1 if policy == "first" else len(sent)) for _, script in typed)
    reading = replace(reading, attempts=(*reading.attempts, *on_paper))
    last_work = {student: number for number, student in sorted(arrivals)}
    return Received(
        reading,
        tuple(deliveries),
        tuple(deliveries[kept:]),
        tuple(repeats),
        dict(files),
        last_work,
        cache,
        [number for number, _ in sent],
    )


def with_hand_ins(
    sent: Received, issued: IssuedAssignment, change: Transaction, student: str | None = None
) -> Received:
    """With what came through the portal, from everybody or from one `student`. Each takes its place among the files."""
    with opened(issued.folder.portal) as database:
        handed_in = hand_ins.read_hand_ins(database, student)
    if not handed_in:
        return sent
    deliveries = (*sent.deliveries, Delivery(issued.folder.portal, handed_in[-1].receipt))
    withdrawn = hand_ins.read_withdrawn(change.pending(issued.folder.withdrawn_hand_ins))
    handed_in = [each for each in handed_in if each.receipt not in withdrawn]
    recipients = {recipient.student.id: recipient for recipient in issued.issue.recipients}
    attempts, set_aside, files = list(sent.reading.attempts), list(sent.reading.set_aside), dict(sent.files)
    for hand_in in (each for each in handed_in if each.student in recipients):
        batch = bisect_right(sent.batches, hand_in.after_submission) - 1
        attempt, notices = hand_ins.as_attempt(hand_in, recipients[hand_in.student], batch)
        attempts += [attempt] if attempt else []
        set_aside += notices
        scans = (SentFile(hand_ins.SUBMISSION, hand_ins.scan_path(*scan)) for scan in hand_in.scans)
        files[hand_in.student] = list(dict.fromkeys([*files.get(hand_in.student, ()), *scans]))
    answered = {attempt.student for attempt in attempts if attempt.answers}
    for id, last in {each.student: each for each in handed_in}.items():
        if id not in recipients:
            set_aside.append(Notice(last.name, None, f"it is from {id}, who no longer has a sheet"))
        elif id not in answered and not last.answers:
            set_aside.append(Notice(last.name, None, "it has a scan, and no typed answers", id))
    reading = replace(sent.reading, attempts=tuple(attempts), set_aside=tuple(set_aside))
    return replace(sent, reading=reading, deliveries=deliveries, files=files)


def _portal(folder: Folder) -> list[Delivery]:
    return [Delivery(folder.portal, receipt)] if (receipt := hand_ins.last_receipt(folder)) else []


def _kept_after(folder: Folder, change: Transaction) -> Iterator[tuple[int, Path]]:
    homes = [home for home in numbered(folder.submissions) if not change.moves(home)]
    homes += filter(change.moves, numbered(folder.withdrawn))
    homes.append(_home(folder, last_number(folder) + 1))  # of a script that the change adds
    for home in sorted(homes, key=lambda home: int(home.name)):
        paths = sorted(change.pending(home).iterdir()) if change.pending(home).is_dir() else []
        yield from ((int(home.name), path) for path in paths if not is_system_file(path.name))


def _home(folder: Folder, number: int) -> Path:
    return _numbered(folder.submissions, number) or folder.submissions / f"{number:04}"


def _numbered(parent: Path, number: int) -> Path | None:
    return next((path for path in numbered(parent) if int(path.name) == number), None)


def keep_script(folder: Folder, script: Script, number: int | None, change: Transaction) -> None:
    """As a new submission, or in place of the one with this `number`."""
    staging = change.replace_folder(_home(folder, number or last_number(folder) + 1))
    write_file(staging / scripts.FILE, scripts.script_json(script))


def keep(folder: Folder, deliveries: Sequence[Delivery], change: Transaction) -> None:
    for number, delivery in enumerate(deliveries, last_number(folder) + 1):
        staging = change.replace_folder(folder.submissions / f"{number:04}")
        if delivery.path.is_dir():
            (staging / delivery.name).mkdir()
        for name, file in _files(delivery.path):
            target = staging / delivery.name / name
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, target)


def find(folder: Folder, name: str) -> Path:
    """The kept submission of this name or number."""
    paths = kept_paths(folder)
    named = [p for p in paths if p.name == Path(name).name or p.parent.name.lstrip("0") == name.lstrip("0")]
    if len({path.parent for path in named}) != 1:
        listing = ", ".join(f"{int(path.parent.name)} ({path.name})" for path in (named or paths)[-20:])
        cause = f'{"several submissions are" if named else "no submission is"} called "{name}"'
        remedy = f"Give a number: {listing}." if paths else "No file is kept."
        remedy += " For an online hand-in, give its receipt." * folder.portal.exists()
        raise InputError(str(folder.submissions), cause, remedy)
    return named[0]


def withdraw(folder: Folder, number: int, change: Transaction) -> None:
    home = _home(folder, number)
    change.move(home, folder.withdrawn / home.name)


def reinstate(folder: Folder, number: int, change: Transaction) -> None:
    if not (home := _numbered(folder.withdrawn, number)):
        raise InputError(str(folder.withdrawn), f"submission {number} is no longer there", "Give the file again.")
    change.move(home, folder.submissions / home.name)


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
