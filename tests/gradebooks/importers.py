"""Small models of each LMS's download and import. An import applies every cell that it is given, blanks too.

Canvas's and Moodle's follow those systems' source, and the other two their help pages.
"""

import csv
import io
import re
from dataclasses import dataclass, field

DOWNLOADED = 1_800_000_000
WORDS = {
    "en": (
        "First name|Last name|ID number|Institution|Department|Email address",
        "Assignment: {} (Real)|Course total (Real)|Last downloaded from this course",
        "Identifier|Full name|Email address|Status|Grade|Maximum grade|Grade can be changed|"
        "Last modified (submission)|Last modified (grade)|Feedback comments",
        "Participant |Yes|No|Sunday, 20 December 2026, 5:20 AM|.",
    ),
    "de": (
        "Vorname|Nachname|ID-Nummer|Institution|Abteilung|E-Mail-Adresse",
        "Aufgabe: {} (Punkte)|Kurs gesamt (Punkte)|Zuletzt aus diesem Kurs geladen",
        "ID|Vollständiger Name|E-Mail-Adresse|Status|Bewertung|Bestwertung|Bewertung kann geändert werden|"
        "Zuletzt geändert (Abgabe)|Zuletzt geändert (Bewertung)|Feedback als Kommentar",
        "Teilnehmer/in|Ja|Nein|Sonntag, 20. Dezember 2026, 05:20|,",
    ),
    "es": (
        "Nombre|Apellido(s)|Número de ID|Institución|Departamento|Dirección de correo",
        "Tarea:{} (Real)|Total del curso (Real)|Última descarga de este curso",
        "Identificador|Nombre completo|Dirección de correo|Estado|Calificación|Calificación máxima|Se puede cambiar|"
        "Última modificación (entrega)|Última modificación (calificación)|Comentarios",
        "Participante|Sí|No|domingo, 20 de diciembre de 2026, 05:20|,",
    ),
    "ja": (
        "名|姓|IDナンバ|所属組織|部署|メールアドレス",
        "課題: {} (実データ)|コース合計 (実データ)|最終ダウンロード日時",
        "識別子|フルネーム|メールアドレス|ステータス|評点|最大評点|評定変更可能|"
        "最終更新日時 (提出)|最終更新日時 (評定)|コメント",
        "参加者 |はい|いいえ|2026年 12月 20日(日曜日) 05:20|.",
    ),
}


@dataclass
class Site:
    """A course's gradebook. Students are numbered from 1, and `item` is the assignment that is exported."""

    size: int
    maxima: dict
    item: str
    language: str = "en"
    grades: dict = field(default_factory=dict)
    comments: dict = field(default_factory=dict)
    newer: set = field(default_factory=set)
    """The (student, item) pairs that were graded after the download."""
    locked: set = field(default_factory=set)

    @property
    def students(self):
        return range(1, self.size + 1)

    def words(self, line):
        return WORDS[self.language][line].split("|")

    def shown(self, n, item, nothing="", point="."):
        grade = self.grades.get((n, item))
        return nothing if grade is None else f"{grade:.2f}".replace(".", point)

    def put(self, n, item, text):
        self.grades[n, item] = None if text in ("", "-") else float(text.replace(",", "."))


def write(rows, encoding="utf-8", **dialect):
    stream = io.StringIO()
    csv.writer(stream, **dialect).writerows(rows)
    return stream.getvalue().encode(encoding)


def read(data, encoding="utf-8-sig", **dialect):
    rows = list(csv.reader(io.StringIO(data.decode(encoding), newline=""), **dialect))
    assert len(set(map(len, rows))) == 1
    return rows


def number(n):
    return f"{n:05}"


def email(n):
    return f"sample{n}@example.edu"


class Canvas:
    def download(site):
        point, delimiter = (".", ",") if site.language == "en" else (",", ";")
        items = [f"{item} ({at})" for at, item in enumerate(site.maxima)]
        maxima = [f"{maximum:.2f}".replace(".", point) for maximum in site.maxima.values()]
        rows = [
            [
                "Student",
                "ID",
                "SIS User ID",
                "SIS Login ID",
                "Integration ID",
                "Section",
                "Notes",
                *items,
                "Final Score",
            ],
            [*[""] * 7, *["Manual Posting"] * len(items), ""],
            ["    Points Possible", *[""] * 6, *maxima, "(read only)"],
        ]
        for n in site.students:
            grades = (site.shown(n, item, point=point) for item in site.maxima)
            rows.append([f"Student {n}, Sample", 100 + n, number(n), f"s{n}", "", "2,5", "old", *grades, "1"])
        return write(rows, "utf-8-sig", delimiter=delimiter)

    def upload(site, data):
        header, *rows = read(data, delimiter="," if site.language == "en" else ";")
        assert header[:6] == ["Student", "ID", "SIS User ID", "SIS Login ID", "Integration ID", "Section"]
        for row in (row for row in rows if row[1]):
            for heading, cell in zip(header[6:], row[6:], strict=True):
                found = re.search(r"\((\d+)\)$", heading)
                site.put(int(row[1]) - 100, list(site.maxima)[int(found[1])] if found else heading, cell)


class Moodle:
    def download(site):
        item, total, guard = site.words(1)
        rows = [[*site.words(0), *map(item.format, site.maxima), total, guard]]
        for n in site.students:
            grades = (site.shown(n, item, "-") for item in site.maxima)
            rows.append(["Sample", f"Student {n}", number(n), "", "", email(n), *grades, "-", DOWNLOADED])
        return write(rows)

    def upload(site, data):
        header, *rows = read(data)
        heading, _, guard = site.words(1)
        items = {at: item for item in site.maxima for at, cell in enumerate(header) if cell == heading.format(item)}
        user = header.index(site.words(0)[5])
        cells = [(int(re.sub(r"\D", "", row[user])), item, row[at]) for row in rows for at, item in items.items()]
        if guard in header:
            assert {row[header.index(guard)] for row in rows} <= {str(DOWNLOADED)}
            if any((n, item) in site.newer for n, item, _ in cells):
                return
        for cell in cells:
            site.put(*cell)


class MoodleWorksheet:
    def download(site):
        word, yes, no, date, point = site.words(3)
        maximum, rows = f"{site.maxima[site.item]:.2f}".replace(".", point), [site.words(2)]
        for n in site.students:
            grade, can = site.shown(n, site.item, point=point), no if n in site.locked else yes
            who = f"{word}{n}", f"Sample Student {n}", email(n)
            rows.append([*who, "a - b", grade, maximum, can, date, date if grade else "-", site.comments.get(n, "")])
        return write(rows, "utf-8-sig")

    def upload(site, data):
        header, *rows = read(data)
        headings, (word, *_, date, _) = site.words(2), site.words(3)
        for row in (dict(zip(header, row, strict=True)) for row in rows):
            n, grade, modified = int(row[headings[0]].removeprefix(word)), row[headings[4]], row[headings[8]]
            assert modified in ("-", date)
            if (n, site.item) in site.newer:
                continue
            if grade and n not in site.locked:
                site.put(n, site.item, grade)
            if headings[9] in row:
                site.comments[n] = row[headings[9]]


class Brightspace:
    def download(site):
        items = [f"{item} Points Grade <Numeric MaxPoints:{maximum:g}>" for item, maximum in site.maxima.items()]
        rows = [["OrgDefinedId", "Username", "Groups", *items, "End-of-Line Indicator"]]
        rows += (
            [f"#{number(n)}", f"#s{n}", "2,5", *(site.shown(n, i) for i in site.maxima), "#"] for n in site.students
        )
        return write(rows)

    def upload(site, data):
        header, *rows = read(data)
        assert header[-1] == "End-of-Line Indicator"
        for row in rows:
            assert row[-1] == "#"
            for heading, cell in zip(header, row, strict=True):
                if " Points Grade" in heading:
                    assert "," not in cell
                    site.put(int(row[0][1:]), heading.partition(" Points Grade")[0], cell)


class Blackboard:
    def download(site):
        items = [f"{item} [Total Pts: {site.maxima[item]:,g} Score] |{at}" for at, item in enumerate(site.maxima)]
        rows = [["Last Name", "First Name", "Username", "Student ID", "Last Access", "Availability", *items]]
        for n in site.students:
            rows.append(
                [f"Student {n}", "Sample", f"s{n}", number(n), "", "Yes", *(site.shown(n, i) for i in site.maxima)]
            )
        return write(rows, "utf-16", delimiter="\t", quoting=csv.QUOTE_ALL)

    def upload(site, data):
        header, *rows = read(data, "utf-16", delimiter="\t")
        for row in rows:
            for heading, cell in zip(header, row, strict=True):
                if "|" in heading:
                    item = list(site.maxima)[int(heading.partition("|")[2])]
                    site.put(int(row[header.index("Username")][1:]), item, cell)


IMPORTERS = {
    "canvas": Canvas,
    "moodle": Moodle,
    "moodle-worksheet": MoodleWorksheet,
    "brightspace": Brightspace,
    "blackboard": Blackboard,
}
