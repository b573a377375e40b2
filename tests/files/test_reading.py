import datetime
import io
import random
import zipfile

import pytest
import xlsxwriter
import xlwt

from grader.errors import InputError
from grader.files import limits, open_zip, read_bytes, read_tables, read_text, workbooks
from grader.files.text import decode


def cells(data):
    return [list(row.cells) for row in read_tables(data, "table.csv")[0].rows]


def workbook(fill):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        fill(book, book.add_worksheet())
    return stream.getvalue()


def ods(rows):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml",
            '<office:document-content><office:body><office:spreadsheet><table:table table:name="S">'
            f"{rows}</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return stream.getvalue()


WESTERN = ["Zoë Exämple", "Sámple Muñoz", "Élan Façade", "Prüfung Größe", "2 kg·m", "5 µm", "90°"]
TEXTS = [
    *((text, page) for text in WESTERN for page in ("cp1252", "mac_roman")),
    *(("−2 ω", page) for page in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
    ("3 kg·m² – “about”", "cp1252"),
    ("Przykład Żółć", "cp1250"),
    ("Студент Первый\ns2,Пример Второй", "cp1251"),
    ("学生サンプル\ns2,見本の名前です", "cp932"),
]


@pytest.mark.parametrize(("text", "encoding"), TEXTS)
def test_text_is_decoded(text, encoding):
    text = f"id,name\ns1,{text}\n"
    assert decode(text.encode(encoding), "f").text == text


def test_stray_byte_does_not_spoil_utf8():
    assert decode("Sämple Muñoz Zo".encode() + b"\xeb", "f").text == "Sämple Muñoz Zoë"


def test_text_file_has_plain_line_ends(tmp_path):
    (tmp_path / "a.toml").write_bytes("a = 1\r\nb = 2\r".encode("utf-16"))
    assert read_text(tmp_path / "a.toml") == "a = 1\nb = 2\n"


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("id;name\ns1;Sample, Alpha", ["s1", "Sample, Alpha"]),
        ("Vibrations, homework 3, autumn\nid;x\ns1;1,5", ["s1", "1,5"]),
        ("id,x\ns1,[k; m; k; m; k]", ["s1", "[k; m; k; m; k]"]),
        ("id\tx\rs1\t[1, 2, 3]\r", ["s1", "[1, 2, 3]"]),
        ("sep=|\r\nid|x\r\ns1|a,b", ["s1", "a,b"]),
        ('id, x\ns1, "a,b"', ["s1", "a,b"]),
        ('id,x\n="007",\'-5.81', ["007", "-5.81"]),
    ],
)
def test_delimiter_is_found(text, last):
    assert cells(text.encode())[-1] == last


def test_rows_are_numbered_as_a_spreadsheet_shows_them():
    (table,) = read_tables(b'id,x\n\ns1,"a\nb"\n,\ns2,c\n', "f")
    assert [row.number for row in table.rows] == [1, 3, 5]


def test_stray_quote_spoils_only_its_own_row():
    assert cells(b'id,x\ns1,"1\ns2,2\ns3,"3"\n')[1:] == [["s1", "1"], ["s2", "2"], ["s3", "3"]]


def test_xlsx_damage_comes_through_as_text():
    def fill(book, sheet):
        sheet.write_row(2, 0, [123, 0.1 + 0.2])
        sheet.write_datetime(2, 2, datetime.date(2026, 4, 5), book.add_format({"num_format": "d-mmm"}))
        sheet.write_formula(2, 3, "=-k/m", None, "#NAME?")
        sheet.write_formula(2, 4, "=1/3", None, "")
        sheet.write_formula(2, 5, "=1/4", None, 0.25)

    (table,) = read_tables(workbook(fill), "misnamed.csv")
    assert table.rows == ((3, ("123", "0.3", "2026-04-05", "#NAME?", "=1/3", "0.25")),)


def test_xls_damage_comes_through_as_text():
    book, stream = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("S")
    sheet.write(0, 0, 123)
    sheet.write(0, 1, datetime.date(2026, 4, 5), xlwt.easyxf(num_format_str="D-MMM"))
    sheet.row(0).set_cell_error(2, "#NAME?")
    book.save(stream)
    assert cells(stream.getvalue()) == [["123", "2026-04-05", "#NAME?"]]


def test_ods_damage_comes_through_as_text():
    row = (
        '<table:table-row><table:table-cell office:value-type="date" office:date-value="2026-04-05"/>'
        '<table:table-cell table:formula="of:=-k/m" office:value-type="string" office:string-value="" '
        'calcext:value-type="error"><text:p>#NAME?</text:p></table:table-cell></table:table-row>'
    )
    assert cells(ods(row)) == [["2026-04-05", "#NAME?"]]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b" \n", "empty"),
        (b"%PDF-1.7", "not a table"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "neither text"),
        (b"\xd0\xcf\x11\xe0 cut short", "damaged"),
        (workbook(lambda _, sheet: sheet.write(0, 0, "a"))[:900], "damaged"),
        (workbook(lambda _, sheet: [sheet.write(n, n, 1) for n in range(4500)]), "20,000,000 cells"),
        (
            ods(
                '<table:table-row table:number-rows-repeated="900000"><table:table-cell office:value="1" '
                'office:value-type="float" table:number-columns-repeated="900"/></table:table-row>'
            ),
            "20,000,000 cells",
        ),
        (b"a\n" * 2_000_001, "2,000,000 rows"),
    ],
    ids=range(8),
)
def test_unusable_file_is_refused(data, cause):
    with pytest.raises(InputError, match=f"^table.csv: .*{cause}"):
        cells(data)


@pytest.fixture
def converted(monkeypatch):
    """Every cell that is turned into text, as a measure of the work."""
    seen, convert = [], workbooks._text
    monkeypatch.setattr(workbooks, "_text", lambda value: seen.append(value) or convert(value))
    return seen


def filled(table):
    return {row.number: [cell for cell in row.cells if cell] for row in table.rows}


@pytest.mark.parametrize(("row", "column"), [(1_048_576, 1), (1_048_576, 19), (30, 16_384), (1_048_576, 16_384)])
def test_stray_cells_in_xlsx_cost_nothing(converted, row, column):
    def fill(book, hidden):
        hidden.write("A5000", "hidden")
        for number in range(20):
            sheet = book.add_worksheet()
            sheet.write_row(1, 0, ["id", "", "x"])
            sheet.write(776 if number % 2 else 50 + number, column - 1, "stray")
        sheet.activate()
        hidden.hide()

    moved = io.BytesIO()  # xlsxwriter takes a second to reach the last row
    with zipfile.ZipFile(io.BytesIO(workbook(fill))) as source, zipfile.ZipFile(moved, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b'777"', b'%d"' % row))
    tables = read_tables(moved.getvalue(), "f")
    expected = [{2: ["id", "x"], row if number % 2 else 51 + number: ["stray"]} for number in range(20)]
    assert list(map(filled, tables)) == expected
    assert {table.rows[0].cell(2) for table in tables} == {"x"}
    assert len(converted) < 20 * 200


def test_stray_cell_in_ods_costs_nothing(converted):
    cell = '<table:table-cell office:value-type="float" office:value="{}" table:number-columns-repeated="{}"/>'.format
    gap = '<table:table-cell table:number-columns-repeated="{}"/>'.format
    row = '<table:table-row table:number-rows-repeated="{}">{}</table:table-row>'.format
    rows = row(2, cell(1, 2) + gap(16_382)) + row(1_048_573, gap(16_384)) + row(1, gap(16_383) + cell(7, 1))
    (table,) = read_tables(ods(rows), "f")
    assert filled(table) == {1: ["1", "1"], 2: ["1", "1"], 1_048_576: ["7"]}
    assert len(converted) < 300


@pytest.mark.parametrize(
    "start", [b"\xff\xd8\xff\xe1" + b"<xmp/>" * 900, b"\0\0\0\x18ftypheic", b"%PDF-1.7", b"", b"BM"]
)
def test_binary_file_is_refused_before_a_code_page_is_guessed(start, monkeypatch):
    monkeypatch.delattr("grader.files.text._STRAY_BYTE")
    monkeypatch.delattr("grader.files.text._code_page")
    with pytest.raises(InputError, match=r"neither text|not a table"):
        cells(start + random.Random(1).randbytes(100_000))


def test_size_limits(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 1_000_000)
    monkeypatch.setattr(limits, "ZIP_BYTES", 1_000_000)
    (tmp_path / "big").write_bytes(b"a" * 1_000_001)
    with zipfile.ZipFile(tmp_path / "big.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(tmp_path / "big")
    with pytest.raises(InputError, match="limit of 1 MB"):
        read_bytes(tmp_path / "big")
    with pytest.raises(InputError, match="unpacks past"):
        open_zip(tmp_path / "big.zip", "big.zip")
