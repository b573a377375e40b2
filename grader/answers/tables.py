"""What is peculiar to a typed table of working: pasted headings, empty cells, and a short last row."""

import re

from grader.answers.ambiguity import Meaning, Rank
from grader.answers.expectation import Expectation
from grader.answers.refusal import Unreadable, quoted, refuse_if_damaged

_EMPTY_CELL = re.compile(r"(?<![^\s,;\[(])(?:-{1,3}|\?|n/a|none|not used)(?= {0,9}(?:$|[,;\t\n\])]))", re.IGNORECASE)
_CELL = re.compile(r"[^\t\n()\[\],;]+")
_REFERENCE = re.compile(r"\(=[^,;]{0,60}?(?<![\d.])(\$?[A-Z]{1,2}\$?\d+)")
_CLOSERS = " \t\n;,]}"


def pasted_rows(text: str, expectation: Expectation) -> str:
    """Cells from a spreadsheet, without the table's own headings, and with a dash in each empty one."""
    if "\t" not in text or "[" in text or ";" in text:
        return text
    rows = [[cell.strip() for cell in line.split("\t")] for line in text.splitlines() if "\t" in line or line.strip()]
    headings = {heading for side in expectation.headings for heading in side}

    def is_heading(cell: str) -> bool:
        """On paper, a heading may say more and have its unit."""
        return cell.partition(" (")[0] in headings or "Σ" in cell or "ω²" in cell

    if any(rows[0][1:]) and all(map(is_heading, filter(None, rows[0][1:]))):
        rows = rows[1:]
    if all(is_heading(row[0]) for row in rows):
        rows = [row[1:] for row in rows]
    if not any(cell.strip("-–—") for row in rows for cell in row):
        return ""
    # Tabs at the end of a line may be cells that were left empty, or may mean nothing.
    height, width = expectation.shape
    while len(rows) > height and not any(rows[-1]):
        rows.pop()
    filled = max(place for row in rows for place, cell in enumerate(row, 1) if cell)
    keep = max(filled, width if len(rows) == height else 0)
    return "\n".join("\t".join(cell or "-" for cell in row[:keep]) for row in rows)


def with_empty_cells_as_zero(text: str) -> str:
    """Also refuses a cell that a spreadsheet has made a date of, which would pass for arithmetic."""
    for cell in _CELL.findall(text):
        refuse_if_damaged(cell.strip())
    if reference := _REFERENCE.search(text):
        raise Unreadable(f"A cell holds a formula with {quoted(reference[1])} in it, and no value. Type the value.")
    return _EMPTY_CELL.sub(" 0", text.replace("(=", "("))


def with_last_cell(text: str) -> list[Meaning]:
    """For a table whose last cell is not used, and so may have been left out."""
    body = text.rstrip(_CLOSERS)
    if text.startswith("(") and text.endswith(")"):
        body = text.rstrip(_CLOSERS + ")")
    return [Meaning(text), Meaning(f"{body}\t0{text[len(body) :]}", Rank.LITERAL)]
