import csv
import io
import re
import unicodedata
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from grader.files import csv_bytes, read_tables, safe_name, xlsx_bytes

FORMULAS = ["=1+1", "+1+1", "-k/m", "@SUM(A1)", "\t=1", " =1", "'=1", "{=1}", '="7"', "<r>a & b</r>"]


def test_csv_guards_formulas_and_leaves_numbers():
    (row,) = csv.reader(io.StringIO(csv_bytes([["=1+1", "-k/m", "@a", -2.5, "-2.5", 3.0, None]]).decode()))
    assert row == ["'=1+1", "'-k/m", "'@a", "-2.5", "-2.5", "3", ""]


@settings(derandomize=True, max_examples=200)
@given(st.text("=+-@'\",;\t\n é1k", max_size=6) | st.sampled_from(FORMULAS))
def test_csv_reads_back_what_was_written(text):
    (table,) = read_tables(csv_bytes([("id", "text", "more"), ("s1", text, "x")]), "f")
    assert table.rows[1].cells == ("s1", text, "x")


def test_xlsx_holds_text_and_numbers_and_no_formula():
    data = xlsx_bytes([["a"], [*FORMULAS, "007", 2.5]])
    assert b"<f" not in zipfile.ZipFile(io.BytesIO(data)).read("xl/worksheets/sheet1.xml")
    sheet = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_index(0)
    assert sheet.to_python()[1] == [*FORMULAS, "007", 2.5]


@pytest.mark.parametrize("id", ["s001", "00123", "a.sample@example.edu"])
def test_ordinary_id_is_its_own_name(id):
    assert safe_name(id) == id


def test_names_are_plain_and_differ_on_any_file_system():
    ids = ["s1", "S1", "s1.", "s1 ", "../s1", "..", "", "a/b", "a\\b", "c:s1", "con", "CON", "nul.txt"]
    ids += ["é", "e\u0301", "e", "-rf", "x" * 300, "x" * 301, safe_name("S1"), safe_name("S1").lower()]
    names = [safe_name(id) for id in ids]
    assert len({unicodedata.normalize("NFD", name).casefold() for name in names}) == len(ids)
    for name in names:
        assert re.fullmatch(r"\w[\w~]{0,63}", name, re.ASCII)
        assert name.lower() not in ("con", "nul")
