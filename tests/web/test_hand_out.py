"""The page for handing out."""

import re

import pytest

from tests.web.running import done, refused, settled, unzipped
from tests.workflow.classroom import snapshot
from tests.workflow.mail_server import PASSWORD, SENDER, USER, mail_server

ROSTER = "student_id,email\ns1,a@example.edu\ns2,b@example.edu\n"
ASKED = {"what": "sheets", "from": SENDER}


def preview(homework, **request):
    page = homework.client.get(f"/assignments/{homework.id}/hand-out", params=ASKED, **request)
    return page.text, re.search(r'name="seen" value="(\w+)"', page.text)[1]


def post(homework, path, **request):
    return settled(homework.client, homework.client.post(f"/assignments/{homework.id}/hand-out/{path}", **request))


def download(homework, page):
    return unzipped(homework.client.get(re.search(r'href="(/jobs/\w+/file)"', page.text)[1]).content)


@pytest.mark.filterwarnings("ignore:Session.login_data")
def test_email_goes_as_previewed_and_the_password_is_kept_nowhere(homework, tmp_path):
    done(homework.api("POST", "/students", files={"roster": ("class.csv", ROSTER)}))
    text, seen = preview(homework)
    assert "2 messages to send" in text and "No usable address: s3, s4" in text and "<i>1</i>" not in text
    assert set(download(homework, post(homework, "email", data=ASKED | {"seen": seen, "do": "eml"}))) == {
        "s1.eml",
        "s2.eml",
    }
    with mail_server(tmp_path) as inbox:
        form = ASKED | {"seen": seen, "do": "send", "server": inbox.server, "user": USER, "password": PASSWORD}
        files = {"authority": ("ca.pem", inbox.ca_file.read_bytes())}
        elsewhere = {"headers": {"Host": "marks.example"}}
        assert 'type="password"' not in preview(homework, **elsewhere)[0]
        pages = [post(homework, "email", data=form, files=files, **elsewhere), post(homework, "email", data=form)]
        pages += [post(homework, "email", data=form | {"do": do}, files=files) for do in ("trial", "send", "send")]
    told = ("came over plain HTTP", "cannot be verified", "instead", "Sent 2 messages.", "changed since the preview")
    assert [words in page.text for words, page in zip(told, pages, strict=True)] == [True] * 5
    assert inbox.addresses == ["lecturer@example.edu", "a@example.edu", "b@example.edu"]
    assert not any("horse" in f"{page.url} {page.text}" for page in pages)
    assert not any(PASSWORD.encode() in data for data in snapshot(homework.folder).values())
    assert "lecturer@example.edu" in homework.page("hand-out").text


@pytest.mark.filterwarnings("ignore:Session.login_data")
def test_the_api_sends_what_it_previewed_once(homework, tmp_path):
    done(homework.api("POST", "/students", files={"roster": ("class.csv", ROSTER)}))
    shown = done(homework.api("POST", "/email/preview", json={"sender": SENDER}))
    assert [letter["status"] for letter in shown["letters"]] == ["new", "new", "no-address", "no-address"]
    with mail_server(tmp_path) as inbox:
        body = {"sender": SENDER, "seen": shown["seen"], "server": inbox.server, "user": USER, "password": PASSWORD}
        body["authority"] = inbox.ca_file.read_text(encoding="ascii")
        assert "plain HTTP" in refused(homework.api("POST", "/email", json=body, headers={"Host": "marks.example"}))
        assert "horse" not in refused(homework.api("POST", "/email", json=body | {"seen": None}))
        assert done(homework.api("POST", "/email", json=body))["message"] == "Sent 2 messages."
        assert "changed since the preview" in refused(homework.api("POST", "/email", json=body))
    assert inbox.addresses == ["a@example.edu", "b@example.edu"]


def test_the_zip_for_moodle(homework):
    worksheet = "Identifier,Full name,Grade\nParticipant 7,Sample Student 2,\n"
    page = post(homework, "moodle", files={"worksheet": ("Grades.csv", worksheet)})
    assert "surely theirs: s1, s3, s4" in page.text
    pdf = (homework.folder / "for-students/s2/s2.pdf").read_bytes()
    assert download(homework, page)["sheet_7_assignsubmission_file/s2.pdf"] == pdf
    assert "Grading worksheet: none was given" in post(homework, "moodle").text
