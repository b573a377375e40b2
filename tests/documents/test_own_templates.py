import shutil

import pytest
import typst

from grader.documents.sheets import sheet_html, sheet_pdf
from grader.documents.solutions import solution_pdf
from grader.errors import InputError
from tests.documents.sheet_samples import STARTER, pages, problem, sheet


def with_template(folder, name, old, new):
    own = folder / "own" / name
    own.parent.mkdir(parents=True)
    source = (STARTER.parent / name).read_text(encoding="utf-8")
    assert old in source
    own.write_text(source.replace(old, new), encoding="utf-8")
    return sheet('templates = "own"\n' + problem("building/modes"), folder=folder)


def test_one_template_rewords_every_document(tmp_path):
    sample = with_template(tmp_path, "systems/building.typ", "shear building has", "tower has")
    for text in (pages(sheet_pdf(sample))[0], pages(solution_pdf(sample))[0], sheet_html(sample)):
        assert "A three-storey tower has rigid floors" in text


def test_a_template_can_show_a_picture_from_its_folder(tmp_path):
    sample = with_template(tmp_path, "sheet.typ", "#note[", '#image("car.svg")\n#note[')
    shutil.copy(STARTER / "car.svg", tmp_path / "own")
    assert "front" in pages(sheet_pdf(sample))[0]


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("{{ p.colour }}", r"modes\.typ, line \d+.*colour"),
        ("{% if %}", r"modes\.typ, line \d+"),
        ("$km$", r"unknown variable: km in: .*\$km\$"),
        ('#read("../beside.txt")', "Typst cannot set"),
        ("{{ p.__class__.__mro__ }}", "unsafe"),
    ],
)
def test_a_fault_in_a_template_is_the_instructors_to_mend(tmp_path, fault, words):
    (tmp_path / "beside.txt").write_text("not for the sheet", encoding="utf-8")
    sample = with_template(tmp_path, "tasks/modes.typ", "Solve the", fault)
    for document in (sheet_pdf, sheet_html, solution_pdf):
        with pytest.raises(InputError, match=words):
            document(sample)


def test_a_fault_in_the_worked_steps_is_not_taken_for_a_breakdown_of_the_method(tmp_path):
    sample = with_template(tmp_path, "steps/modes.typ", "== Mode shapes", "{{ w.colour }}")
    with pytest.raises(InputError, match="colour"):
        solution_pdf(sample)


@pytest.mark.parametrize("own", ["", 'templates = "own"\n'])
def test_a_png_is_printed_and_embedded(tmp_path, own):
    (tmp_path / "own").mkdir()
    (tmp_path / "rig.png").write_bytes(typst.compile(b"#set page(width: 4cm, height: 2cm)\nA rig", format="png"))
    sample = sheet(own + problem("matrices/modes", settings='picture = "rig.png"'), folder=tmp_path)
    assert b"/Subtype/Image" in sheet_pdf(sample).replace(b" ", b"")
    assert 'src="data:image/png;base64,' in sheet_html(sample)


@pytest.mark.parametrize("data", [b"\x89PNG broken", b"<svg><unclosed></svg>"])
def test_a_broken_picture_is_named(tmp_path, data):
    (tmp_path / "rig").write_bytes(data)
    sample = sheet(problem("chain/modes", settings='picture = "rig"'), folder=tmp_path)
    for document in (sheet_pdf, sheet_html):
        with pytest.raises(InputError, match='picture: "rig" cannot be printed'):
            document(sample)
