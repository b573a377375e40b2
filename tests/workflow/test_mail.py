"""`vibgrade send`, against a server on loopback."""

import errno
import json
from email import message_from_bytes, policy

import pytest

from grader import api
from grader.errors import InputError
from grader.workflow.mail import planning, sending
from grader.workflow.mail.messages import Mailbox, compose, usable_address
from grader.workflow.mail.smtp import Connection, Server
from grader.workflow.online.links import student_links
from tests.workflow.classroom import WIDE, Classroom, attempt, edit, refusal, run, snapshot
from tests.workflow.mail_server import PASSWORD, SENDER, USER, attachments, hang_up, mail_server

pytestmark = pytest.mark.filterwarnings("ignore:Session.login_data")

A, B, C = (f"{name}@example.edu" for name in "abc")
ROSTER = [("student_id", "name", "email"), ("s1", "Sample, Älpha", A), ("s2", "Beta Sample", B), ("s3", "", C)]


@pytest.fixture(scope="module")
def _printed(tmp_path_factory):
    room = Classroom(tmp_path_factory.mktemp("printed")).prepare("due = 2130-01-10T12:00:00\n", roster=ROSTER)
    room.generate("--format", "pdf")
    return room


@pytest.fixture
def room(_printed, tmp_path, monkeypatch):
    for name in ("FROM", "SMTP_SERVER", "SMTP_USER"):
        monkeypatch.delenv(f"VIBGRADE_{name}", raising=False)
    monkeypatch.setenv("VIBGRADE_SMTP_PASSWORD", PASSWORD)
    return _printed.copy_to(tmp_path)


@pytest.fixture
def inbox(tmp_path):
    with mail_server(tmp_path) as inbox:
        yield inbox


def command(room, inbox, *options):
    server = ("--server", inbox.server, "--user", USER, "--ca-file", inbox.ca_file)
    return "send", room.root, "--from", SENDER, *server, *options


def send(room, inbox, *options):
    return attempt(*command(room, inbox, "--yes", *options))


def statuses(room, *options):
    return [row["status"] for row in json.loads(run("send", room.root, "--json", *options).out)]


def own_files(room, id):
    return {path.name: path.read_bytes() for path in (room.root / "for-students" / id).iterdir()}


@pytest.mark.parametrize("tls", ["starttls", "implicit"])
def test_each_student_gets_their_own_files_once(room, tls):
    expected = [own_files(room, id) for id in ("s1", "s2", "s3")]
    room.write("issued/for-students/s1/notes.txt", "not for students")
    with mail_server(room.home, tls) as inbox:
        done = send(room, inbox, "--note", "Hand in at the office.\n.\nThanks")
        assert done.status == 0 and "Sent 3 messages." in done.out
        assert "nothing to send" in send(room, inbox, "--subject", "Other words").out
    assert [recipients for recipients, _ in inbox.received] == [[A], [B], [C]]
    assert [attachments(inbox.message(n)) for n in range(3)] == expected
    first = inbox.message(0)
    assert (first["From"], first["To"].addresses[0].display_name) == (SENDER, "Sample, Älpha")
    assert first["Subject"] == "HW1: your sheet"
    text = first.get_body().get_content()
    assert "office.\r\n.\r\nThanks" in text and "Tuesday 10 January 2130 at 12:00" in text
    assert inbox.logins == [(USER.encode(), PASSWORD.encode())]
    assert not any(PASSWORD.encode() in data for data in (*snapshot(room.home).values(), repr(done).encode()))


def test_nothing_goes_before_the_preview_is_accepted(room, inbox, monkeypatch):
    before = snapshot(room.root)
    shown = run(*command(room, inbox)).out
    assert all(words in shown for words in (A, B, C, "Subject: HW1", "s1.pdf", "3 messages to send", "--yes"))
    monkeypatch.setattr("grader.cli.sending._is_attended", lambda: True)
    monkeypatch.setattr("typer.confirm", lambda question: False)
    run(*command(room, inbox))
    assert not inbox.logins and snapshot(room.root) == before
    monkeypatch.setattr("typer.confirm", lambda question: True)
    run(*command(room, inbox))
    assert inbox.addresses == [A, B, C]


@pytest.mark.parametrize(
    ("server", "trusted", "words"),
    [
        ({"tls": "none"}, True, "does not offer STARTTLS"),
        ({}, False, "certificate cannot be verified"),
        ({"tls": "implicit"}, False, "certificate cannot be verified"),
        ({"name": "other.example.edu"}, True, "mismatch"),
        ({"tls": "implicit", "name": "other.example.edu"}, True, "mismatch"),
    ],
)
def test_no_password_or_message_goes_without_verified_tls(room, server, trusted, words):
    with mail_server(room.home, **server) as inbox:
        arguments = command(room, inbox)
        done = attempt(*(arguments if trusted else arguments[:-2]), "--yes")
    assert done.status == 2 and words in done.err
    assert not inbox.logins and not inbox.received


def test_passwords(room, inbox, monkeypatch):
    inbox.password = "pässwörd"
    done = send(room, inbox)
    assert done.status == 2 and "refused the user name or password" in done.err and PASSWORD not in done.err
    monkeypatch.delenv("VIBGRADE_SMTP_PASSWORD")
    assert "Set VIBGRADE_SMTP_PASSWORD" in send(room, inbox).err
    monkeypatch.setenv("VIBGRADE_SMTP_PASSWORD", inbox.password)
    assert send(room, inbox).status == 0
    assert PASSWORD not in repr(Server(inbox.server, USER, PASSWORD))
    with pytest.raises(InputError) as refused:
        Server("smtps://me:secret@127.0.0.1")
    assert "secret" not in str(refused.value)


def test_it_resumes_after_refusals(room, inbox):
    inbox.at_recipient[A], inbox.at_data[B] = "550 No such user", "451 Too many messages"
    done = send(room, inbox)
    assert done.status == 1 and "No such user" in done.err and "Still to go: 3" in done.out
    assert statuses(room) == ["refused", "refused", "new"]
    inbox.at_recipient[B] = hang_up  # before DATA, so it connects again
    assert send(room, inbox).status == 0
    assert inbox.addresses == [A, B, C]


def test_a_message_whose_answer_is_lost_is_not_repeated_unasked(room, inbox):
    inbox.at_data[B] = hang_up
    done = send(room, inbox)
    assert done.status == 1 and "never confirmed the message to: s2" in done.err
    assert statuses(room) == ["sent", "unconfirmed", "new"]
    assert inbox.message()["Message-ID"] in send(room, inbox).out
    assert inbox.addresses == [A, B, C]
    assert "chosen students only" in refusal(*command(room, inbox, "--again"))
    assert send(room, inbox, "--student", "s2", "--again").status == 0
    assert inbox.addresses == [A, B, C, B] and statuses(room) == ["sent"] * 3


def test_a_killed_run_repeats_nothing(room, inbox, monkeypatch):
    def killed(self, data, transmit=Connection.transmit):
        transmit(self, data)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(Connection, "transmit", killed)
        assert send(room, inbox).status
    with (room.private / "mail/sent.jsonl").open("ab") as log:
        log.write(b'{"time": "20')
    send(room, inbox)
    assert inbox.addresses == [A, B, C] and statuses(room) == ["unconfirmed", "sent", "sent"]


def test_nothing_goes_that_cannot_be_logged(room, inbox, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr("os.fsync", full)
        assert "No space left" in send(room, inbox).err
    assert not inbox.received
    room.write("issued/instructor-only/mail/sent.jsonl", "nonsense\n")
    assert "damaged" in refusal(*command(room, inbox, "--yes"))


def test_what_changed_after_the_preview_is_not_sent(room, inbox):
    server = Server(inbox.server, authority=inbox.ca_file.read_bytes())
    mailing = planning.plan(room.root, planning.Request(sender=SENDER))
    room.write("issued/for-students/s2/s2.pdf", "another")
    assert "changed since the preview" in sending.send(mailing, server).warnings[0]
    with pytest.raises(InputError, match="another run has sent mail"):
        sending.send(mailing, server)
    with mailing.log.locked():
        assert "another vibgrade run" in send(room, inbox).err
    assert inbox.addresses == [A]


def test_only_a_changed_sheet_or_address_is_a_new_message(room, inbox):
    send(room, inbox)
    room.generate("--format", "pdf")
    assert statuses(room) == ["sent"] * 3
    room.write("roster.csv", [*ROSTER[:3], ("s3", "", "c2@example.edu"), ("s4", "", "d@example.edu")])
    edit(room.file, "[[problem]]", "[extensions]\ns2 = 2130-01-20T12:00:00\n[[problem]]")
    room.generate("--format", "pdf")
    assert statuses(room) == ["sent", "changed", "changed", "new"]
    send(room, inbox)
    assert inbox.addresses[3:] == [B, "c2@example.edu", "d@example.edu"]
    assert [inbox.message(n)["Subject"] for n in (3, 4)] == ["HW1: your new sheet", "HW1: your sheet"]
    edit(room.file, "s2 = 2130-01-20T12:00:00", "")
    room.generate("--format", "pdf")
    assert statuses(room) == ["sent", "changed", "sent", "sent"]  # they hold the second sheet, and need the first


def test_who_gets_nothing_and_why(room, inbox):
    more = [("s4", "", ""), ("s5", "", f"{A}, {B}"), ("s6", "", "x@example.edu"), ("s7", "", "X@example.edu")]
    room.write("roster.csv", [*ROSTER, *more])
    room.generate("--format", "pdf")
    run("course", "drop", room.home, "s2")
    done = send(room, inbox)
    assert inbox.addresses == [A, C] and "No usable address: s4, s5, s6, s7" in done.err
    assert statuses(room) == ["sent", "dropped", "sent", *["no-address"] * 4]
    assert 'no student has the id "s9"' in refusal("send", room.root, "--student", "s9")


def test_feedback_goes_again_only_to_those_whose_page_changed(room, inbox):
    options = ("--what", "feedback")
    assert "nothing has been marked" in refusal("send", room.root, *options)
    room.grade(room.write("a.csv", [WIDE, ("s1", *room.right("s1")), ("s2", "", "")]))
    assert "without documents" in refusal("send", room.root, *options)
    run("override", room.root, "s2", "--points", "1")
    assert "not yet due" in send(room, inbox, *options).err
    assert attachments(inbox.message()) == {"s2-feedback.html": (room.results / "feedback/s2.html").read_bytes()}
    edit(room.kept, "title =", "lms_maximum = 20\ntitle =")
    assert "have changed since it was marked" in refusal("send", room.root, *options)
    run("override", room.root, "s2", "--points", "2")
    assert statuses(room, *options) == ["sent", "changed", "nothing-to-send"]
    assert statuses(room) == ["new"] * 3


def test_a_link_goes_once_for_the_course(room, inbox):
    options = ("--what", "links")
    assert "address is not known" in refusal("send", room.root, *options)
    links = [link for _, link in student_links(room.home, "https://portal.example.edu")]
    send(room, inbox, *options)
    texts = [inbox.message(n).get_content() for n in range(3)]
    assert [[link for link in links if link in text] for text in texts] == [[link] for link in links]
    assert links[0].split("/")[-2] not in (room.home / "course-records/mail/sent.jsonl").read_text(encoding="utf-8")
    student_links(room.home, replacing=["s3"])
    run("course", "change-id", room.home, "s1", "n1")
    rows = json.loads(run("send", room.home, "--json", *options).out)
    assert [row["status"] for row in rows] == ["sent", "sent", "changed"]


def test_eml_files_and_a_trial_are_not_logged(room, inbox):
    run("send", room.root, "--eml", room.home / "drafts")
    message = message_from_bytes((room.home / "drafts/s2.eml").read_bytes(), policy=policy.default)
    assert (message["To"], message["X-Unsent"]) == (f"Beta Sample <{B}>", "1")
    assert attachments(message) == own_files(room, "s2")
    assert "already" in attempt("send", room.root, "--eml", room.home / "drafts").err
    assert "own records" in attempt("send", room.root, "--eml", room.private / "submissions").err
    run(*command(room, inbox, "--trial", "me@example.edu"))
    assert inbox.addresses == ["me@example.edu"] and statuses(room) == ["new"] * 3


def test_the_python_api(room, inbox, monkeypatch):
    assert [letter.status for letter in api.send(room.root)] == ["new"] * 3
    pauses = []
    monkeypatch.setattr(sending.time, "sleep", pauses.append)
    inbox.at_recipient[C] = "550 No such user"
    with pytest.warns(UserWarning, match="s3 .* was refused: 550"):
        letters = api.send(room.root, sender=SENDER, server=inbox.server, ca_file=inbox.ca_file, per_minute=30)
    assert [letter.status for letter in letters] == ["sent", "sent", "refused"] and pauses == [2, 2]
    worksheet = [("Identifier", "Full name", "Grade", "Email address"), ("Participant 7", "Beta Sample", "", B)]
    with pytest.warns(UserWarning, match="s1, s3"):
        assert b"_7_assignsubmission_file/s2.pdf" in api.export(
            room.root, "moodle-sheets", room.write("w.csv", worksheet)
        )


@pytest.mark.parametrize(
    "text",
    [
        "Sample\r\nBcc: other@example.edu",
        "Sample\u2028Bcc: other@example.edu\x85",
        "=?utf-8?q?Sample=0ABcc:_other@example.edu?=",
        'Sample", <other@example.edu>, "Alpha',
        "Ünï, other@example.edu; " * 8,
        "{{ 7 * 7 }} 振動",
    ],
)
def test_names_and_titles_stay_text_in_headers(text):
    data = compose(Mailbox(text, B), Mailbox(text, A), text, text, {}).as_bytes()
    message = message_from_bytes(data, policy=policy.default)
    assert data.isascii() and max(map(len, data.splitlines())) <= 998
    assert "Bcc" not in message and len(message.keys()) == 8
    assert [[box.addr_spec for box in message[header].addresses] for header in ("From", "To")] == [[B], [A]]
    assert message["Subject"] == " ".join(text.split())


def test_addresses():
    assert usable_address(" o'neil+hw@bücher.example ") == "o'neil+hw@xn--bcher-kva.example"
    for text in (
        "a",
        "a@b",
        "@example.edu",
        f"{A}\nBcc: {B}",
        f"{A};{B}",
        "a b@example.edu",
        "a@example..edu",
        "é@e.edu",
    ):
        assert not usable_address(text)
