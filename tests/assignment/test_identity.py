import pytest

from grader.assignment.identity import DETECT, Identity, Key, identity_columns
from grader.files import read_tables

A, B = "alpha@example.edu", "beta@example.edu"


def first_identity(text):
    header, *rows = read_tables(text.encode(), "file")[0].rows
    return identity_columns(header, DETECT, rows).read(rows[0])


@pytest.mark.parametrize(
    ("word", "identifier", "name", "email", "rest"),
    [
        ("Participant ", "Identifier", "Full name", "Email address", "Status,Grade,Maximum grade,Feedback comments"),
        ("Teilnehmer/in", "ID", "Vollständiger Name", "E-Mail-Adresse", "Status,Bewertung,Bestwertung,Feedback"),
        ("Participante", "Identificador", "Nombre completo", "Dirección de correo", "Estado,Nota,Máxima,Comentarios"),
        ("Osallistuja ", "Tunniste", "Koko nimi", "Sähköpostiosoite", "Tila,Arvosana,Maksimi,Palaute"),
        ("参加者", "ID", "フルネーム", "メールアドレス", "ステータス,評点,最大評点,コメント"),
    ],
)
@pytest.mark.parametrize("shown", [0, 1, 2], ids=["anonymous", "name", "name and email"])
def test_a_worksheet_in_any_language(word, identifier, name, email, rest, shown):
    rows = [
        [identifier, *[name, email][:shown], rest],
        [f"{word}501", *["Alpha Sample", A][:shown], 'x - y,,"100,00",'],
        [f"{word}7", *["Beta Sample", B][:shown], 'z,"7,50","100,00",'],
    ]
    keys = ((Key.MOODLE, "501"), (Key.EMAIL, A))[: max(shown, 1)]
    assert first_identity("\n".join(map(",".join, rows))) == Identity(keys, "Alpha Sample" if shown else "")


@pytest.mark.parametrize(
    ("text", "number"),
    [
        (f"Etunimi,Sukunimi,Sähköpostiosoite,Ryhmät\nAlpha,Sample,{A},", ""),
        (f"Nombre,Apellido(s),Dirección de correo,Grupos\nAlpha,Sample,{A},", ""),
        (
            f"Имя,Фамилия,Номер,Учреждение,Отдел,Почта,1 (Балл),Время\nAlpha,Sample,007,,,{A},-,1797744088",
            "007",
        ),
        (
            f'Cognome,Nome,Indirizzo email,Stato,Inizio,Fine,Tempo,"Voto/10,00",Risposta 1\nSample,Alpha,{A},x,,,,,4',
            "",
        ),
    ],
)
def test_moodles_other_files_in_any_language(text, number):
    keys = ((Key.EMAIL, A), (Key.NUMBER, number)) if number else ((Key.EMAIL, A),)
    assert first_identity(text) == Identity(keys, "Alpha Sample")


@pytest.mark.parametrize("id", ["s1", "ME101", "student7", "Student 7"])
def test_an_id_that_ends_in_a_number_is_no_participant(id):
    assert first_identity(f"ID,Name,Group,Score,Out of\n{id},Alpha,A,,10.00").keys == ((Key.NUMBER, id),)


@pytest.mark.parametrize(
    ("header", "kind"),
    [
        ("name,id,section,section_id,submitted,201: p1.omega1,5.0,n correct", Key.CANVAS),
        ("nombre,id,sección,section_id,enviado,201: p1.omega1,5.0", Key.CANVAS),
        ("Name,ID,SectionIDs,SectionNames,Submitted", Key.CANVAS),
        ("Name,ID,Section,Section ID", Key.NUMBER),
    ],
)
def test_canvas_quiz_report_without_sis_id(header, kind):
    assert first_identity(f"{header}\nAlpha,101").keys == ((kind, "101"),)
