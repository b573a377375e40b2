"""A made-up class with two namesakes, and the files that Moodle would write for it."""

from tests.workflow.classroom import LONG, WRONG, csv_text

NAMES = {"00101": "Alpha Sample", "00102": "Béta Sámple-Öü", "00103": "Gamma Sample", "00104": "Gamma Sample"}
ALPHA, BETA, GAMMA, TWIN = NAMES
NUMBERS = dict(zip(NAMES, (8, 11, 9, 10), strict=True))
SETTINGS = 'due = 2027-03-05 17:00:00\ntimezone = "Europe/Berlin"\nlate_penalty = 0.1\n'
EARLY, LATE = (2027, 3, 5, 16, 30, 6), (2027, 3, 5, 17, 30, 6)
ALL_WRONG = (WRONG, WRONG)

ENGLISH = (
    "Identifier,Full name,Email address,Status,Group,Grade,Maximum grade,Grade can be changed,"
    "Last modified (submission),Last modified (grade),Feedback comments",
    "Participant {}",
    "Submitted for grading -  - ",
    "Draft (not submitted) -  - ",
    "Friday, {2} March {0}, {3}:{4}",
)
GERMAN = (
    "ID,Vollständiger Name,E-Mail-Adresse,Status,Gruppe,Bewertung,Bestwertung,Bewertung kann geändert werden,"
    "Zuletzt geändert (Abgabe),Zuletzt geändert (Bewertung),Feedback als Kommentar",
    "Teilnehmer/in{}",
    "Zur Bewertung abgegeben -  - ",
    "Entwurf (nicht abgegeben) -  - ",
    "Freitag, {2}. März {0}, {3}:{4}",
)
SPANISH = (
    "Identificador,Nombre completo,Dirección de correo,Estado,Grupo,Calificación,Calificación máxima,Modificable,"
    "Última modificación (entrega),Última modificación (calificación),Comentarios",
    "Participante {}",
    "Enviado para calificar -  - ",
    "Borrador (no enviado) -  - ",
    "viernes, {2} de marzo de {0}, {3}:{4}",
)


def email(id):
    return f"u{id}@example.edu"


ROSTER = [("student_id", "name", "email"), *((id, name, email(id)) for id, name in NAMES.items())]


def worksheet(times, language=ENGLISH, drafts=(), group=()):
    header, participant, submitted, draft, date = language
    rows = [
        (
            *(participant.format(NUMBERS[id]), name, email(id), draft if id in drafts else submitted),
            *("Oscillators" if id in group else "Default group", "", "10.00", "Yes"),
            *(date.format(*times[id]) if id in times else "-", "-", "p1.omega1: see me"),
        )
        for id, name in NAMES.items()
    ]
    return csv_text([header.split(","), *rows])


def folder(id):
    return f"{NAMES[id]}_{NUMBERS[id]}_assignsubmission_file/"


def answer_file(id, answers):
    return csv_text([LONG, (id, "p1", "omega1", answers[0]), (id, "p1", "omega2", answers[1])])


def listed(room):
    return sorted((item["kind"], item["student"]) for item in room.review())


def marked(room):
    return {id: score for id, score in room.scores().items() if score is not None}
