"""The files that go to students."""

import shutil
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from grader.assignment.issued import Issue, IssuedVariant, Recipient
from grader.assignment.settings import Assignment
from grader.assignment.student import Student
from grader.files import safe_name
from grader.files.system_files import is_system_file
from grader.notation.table import table_layout
from grader.submissions import AskedPart, Handout, answer_csv, answer_xlsx
from grader.workflow.pool import WorkerPool

FORMATS = ("pdf", "html")
_CLASS_PDF = "all sheets"  # no student's folder has a space in its name
_SUFFIXES = (".pdf", ".html", "-answers.xlsx", "-answers.csv")


def handout_of(assignment: Assignment, issue: Issue) -> Handout:
    """All that has been asked of each student, for reading what they send."""
    layouts: dict[tuple[object, ...], tuple[AskedPart, ...]] = {}

    def parts(id: str, issued: IssuedVariant) -> tuple[AskedPart, ...]:
        # The shape of a reduced matrix depends on the number of Ritz vectors.
        if (key := (id, len(issued.givens.get("basis", ())), *issued[1:])) not in layouts:
            asked = issue.problems[id].variant(issued).asked(issued.parts + issued.former_parts)
            layouts[key] = tuple(AskedPart(id, part.name, part.shape(issued.size)) for part in asked)
        return layouts[key]

    return Handout(
        students=tuple(issue.students),
        parts={
            student.id: sum((parts(*item) for item in variants.items()), ()) for student, variants in issue.recipients
        },
        tag=issue.tag,
        questions=assignment.questions,
        zone=assignment.zone,
        day_first=assignment.day_first,
        columns=assignment.columns,
        due=assignment.due,
    )


def files_of(student: Student, folder: Path) -> list[Path]:
    """Where a student's sheet and answer files go, within the students' folder."""
    name = safe_name(student.id)
    return [folder / name / f"{name}{suffix}" for suffix in _SUFFIXES]


@dataclass(frozen=True)
class _HandoutWriter:
    assignment: Assignment
    issue: Issue
    formats: Collection[str]
    folder: Path

    def student_files(self, recipient: Recipient) -> None:
        sheet, student = self.issue.sheet(self.assignment, recipient), recipient.student
        pdf, html, xlsx, csv = files_of(student, self.folder)
        parts = (
            AskedPart(e.problem.id, part.name, table=table_layout(e.variant, part) if part.headings else None)
            for e in sheet.exercises
            for part in e.parts
        )
        handout = Handout((student,), {student.id: tuple(parts)}, sheet.tag)
        csv.parent.mkdir()
        csv.write_bytes(answer_csv(handout, student.id))
        xlsx.write_bytes(answer_xlsx(handout, student.id))
        if self.formats:
            from grader.documents.sheets import sheet_html, sheet_pdf

            if "pdf" in self.formats:
                pdf.write_bytes(sheet_pdf(sheet))
            if "html" in self.formats:
                html.write_bytes(sheet_html(sheet).encode("utf-8"))


def write_handouts(
    assignment: Assignment,
    issue: Issue,
    recipients: Sequence[Recipient],
    formats: Collection[str],
    folder: Path,
    pool: WorkerPool,
    earlier: Path | None = None,
) -> None:
    """The files of the `recipients`, and the PDF of the whole class. The others' sheets are in the `earlier` folder."""
    writer = _HandoutWriter(assignment, issue.without_recipients(), formats, folder)
    pool.map("Writing sheets", writer.student_files, recipients)
    if "pdf" in formats:
        from grader.workflow.sheets.class_pdf import SHEETS, write_class_pdf

        unchanged = {student.id for student in issue.students} - {each.student.id for each in recipients}
        write_class_pdf(assignment, issue, SHEETS, folder / _CLASS_PDF, pool, earlier, unchanged)


def carry_over(old: Path, new: Path, outdated: Iterable[Student], class_changed: bool) -> None:
    """Keep what this run did not write, such as PDFs under --format none, unless it no longer holds."""
    dropped = {path for student in outdated for path in files_of(student, old)}
    if class_changed or any(new.glob(f"{_CLASS_PDF}*.pdf")):
        dropped.update(old.glob(f"{_CLASS_PDF}*.pdf"))
    for path in old.rglob("*"):
        target = new / path.relative_to(old)
        if path.is_file() and path not in dropped and not target.exists() and not is_system_file(path.name):
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(path, target)
