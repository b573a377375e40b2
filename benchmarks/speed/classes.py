"""The simulated classes that are timed."""

import csv
import shutil
from collections.abc import Iterable, Mapping
from contextlib import closing
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import TypeAlias

from benchmarks.speed.timing import Run, vibgrade
from grader.assignment.issued import digest
from grader.files import xlsx_bytes
from grader.gradebooks.text_formats import zip_bytes
from grader.workflow.online.catalogue import Enrolment
from grader.workflow.online.student_work import StudentWork
from grader.workflow.pool import quiet
from grader.workflow.sheets.keys import class_key
from grader.workflow.store.database import Database
from grader.workflow.store.folder import Folder, open_assignment
from problem_bank.registry import families, tasks

Scripts: TypeAlias = dict[str, dict[tuple[str, str], str]]
"""Each student's answers, by problem and part. None is blank."""


def chain_problems(values: str) -> str:
    return "".join(_problem("chain", task, values) for task in ("equations", "modes", "holzer"))


def every_task() -> str:
    """One problem for each task, on a round of systems and of value styles."""
    systems = ("chain", "shaft", "building", "pendulum")
    fitting = ([f for f in families() if f.task.name == task and f.system.name in systems] for task in tasks())
    found = [each[n % len(each)] for n, each in enumerate(fitting)]
    return "".join(_problem(f.system.name, f.task.name, f.styles[n % len(f.styles)]) for n, f in enumerate(found))


def _problem(system: str, task: str, values: str) -> str:
    return f'[[problem]]\nsystem = "{system}"\ntask = "{task}"\nvalues = "{values}"\n'


@dataclass(frozen=True)
class SimulatedClass:
    home: Path
    problems: str
    students: int

    @property
    def folder(self) -> Path:
        return self.home / "issued"

    def generate(self, formats: str = "none") -> Run:
        self.home.mkdir()
        file, roster = self.home / "assignment.toml", self.home / "roster.csv"
        file.write_text(self.problems, encoding="utf-8")
        roster.write_text("student_id\n" + "".join(f"s{n:05}\n" for n in range(self.students)), encoding="utf-8")
        return vibgrade("generate", file, "--roster", roster, "--out", self.folder, "--format", formats)

    def simulated(self) -> Scripts:
        """As `vibgrade simulate` answers, with its usual share of errors."""
        vibgrade("simulate", self.folder, "--out", file := self.home / "simulated.csv")
        with file.open(encoding="utf-8-sig", newline="") as stream:
            rows = csv.DictReader(stream)
            return _scripts((row["student_id"], row["problem"], row["part"], row["answer"].lstrip("'")) for row in rows)

    def all_right(self) -> Scripts:
        """As `vibgrade key` gives the answers."""
        key = class_key(open_assignment(self.folder), None, quiet)
        return _scripts((entry.student, entry.problem, entry.part, entry.expected) for entry in key)

    def submission(self, name: str, scripts: Scripts) -> Path:
        """One table."""
        with (file := self.home / f"{name}.csv").open("w", encoding="utf-8", newline="") as stream:
            csv.writer(stream).writerows(_rows(scripts))
        return file

    def workbooks(self, name: str, scripts: Scripts) -> Path:
        """A zip with a workbook from each student."""
        files = {f"{id}-answers.xlsx": xlsx_bytes(_rows({id: script})) for id, script in scripts.items()}
        (file := self.home / f"{name}.zip").write_bytes(zip_bytes(files))
        return file

    def hand_in(self, student: str, script: Mapping[tuple[str, str], str]) -> None:
        """As the portal stores it."""
        issued = open_assignment(self.folder)
        with closing(Database(issued.folder.portal)) as database:
            work = StudentWork(Enrolment("", issued, issued.recipient(student)), database, datetime.now(UTC))
            work.hand_in({".".join(label): text for label, text in script.items()})

    def first_marking(self, submission: Path, *options: object) -> Run:
        for name in ("results", "submissions"):
            shutil.rmtree(self.folder / "instructor-only" / name, ignore_errors=True)
        return vibgrade("grade", self.folder, submission, *options)

    def forget(self) -> None:
        """So that the next marking starts afresh."""
        shutil.rmtree(Folder(self.folder).cached_outcomes.parent)

    def results(self) -> dict[Path, str]:
        """A digest of each file."""
        return {path: digest(path.read_bytes()) for path in Folder(self.folder).results.rglob("*") if path.is_file()}


def _rows(scripts: Scripts) -> list[tuple[str, ...]]:
    rows = ((id, *label, text) for id, script in scripts.items() for label, text in script.items())
    return [("student_id", "problem", "part", "answer"), *rows]


def _scripts(rows: Iterable[tuple[str, str, str, str]]) -> Scripts:
    scripts: Scripts = {}
    for student, problem, part, text in rows:
        if text:
            scripts.setdefault(student, {})[problem, part] = text
    return scripts
