"""The simulated classes that are timed."""

import csv
import shutil
from dataclasses import dataclass
from pathlib import Path

from benchmarks.speed.timing import Run, vibgrade
from problem_bank.registry import families, tasks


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

    @property
    def submission(self) -> Path:
        return self.home / "answers.csv"

    def generate(self, formats: str = "none") -> Run:
        self.home.mkdir()
        file, roster = self.home / "assignment.toml", self.home / "roster.csv"
        file.write_text(self.problems, encoding="utf-8")
        roster.write_text("student_id\n" + "".join(f"s{n:05}\n" for n in range(self.students)), encoding="utf-8")
        return vibgrade("generate", file, "--roster", roster, "--out", self.folder, "--format", formats)

    def simulate(self) -> list[str]:
        """Returns the answers that are not blank."""
        vibgrade("simulate", self.folder, "--out", self.submission)
        with self.submission.open(encoding="utf-8", newline="") as stream:
            return [row["answer"].lstrip("'") for row in csv.DictReader(stream) if row["answer"]]

    def grade(self, submission: Path | None = None) -> Run:
        """As a first marking."""
        for name in ("results", "submissions"):
            shutil.rmtree(self.folder / "instructor-only" / name, ignore_errors=True)
        return vibgrade("grade", self.folder, submission or self.submission, "--no-documents")
