import re
from html import escape, unescape

import pytest
from pypdf import PdfReader

from tests.web.running import ASSIGNMENT, OMEGA1, OMEGA2, SCORES, SCRIBBLE, done, roster, settled
from tests.workflow.classroom import edit

CHAIN = {"system": "chain", "task": "modes", "given-masses": "1, 1", "given-springs": "0, 1, 100\r\n1 2 100"}
CLAIMS = f"omega1 = {OMEGA1} rad/s\r\n\r\nomega2 = {float(OMEGA2) ** 2:.1f}"


def alert(response):
    return unescape(re.search(r'role="alert"><p>(.*?)</p>', response.text, re.DOTALL)[1])


def verdicts(response):
    return re.findall(r'class="verdict (\w+)"', response.text)


@pytest.mark.parametrize(
    "tab", ["", "marking", "review", "export", "settings", "student?student=s3", "student?student=s4"]
)
def test_users_text_stays_text(homework, tab):
    response = homework.page(tab)
    assert response.status_code == 200
    assert "Homework &lt;i&gt;1" in response.text and "<i>1" not in response.text and SCRIBBLE not in response.text
    assert (escape(SCRIBBLE) in response.text) == (tab == "review" or tab.endswith("s3"))


def test_a_refused_form_comes_back_as_it_was_typed(homework):
    subject = {"student": "s3", "problem": "p1", "part": "omega1"}
    for points, words in (("6", "more than the 5 points"), ("six", "not a number")):
        response = homework.page("override", **subject, points=points, comment="A long remark")
        assert response.status_code == 422 and words in alert(response)
        assert 'value="A long remark"' in response.text
    assert homework.scores() == SCORES


def test_the_forms_of_the_review_and_marking_pages(homework):
    assert "1 score changed" in homework.page("override", student="s2", points="7,5", **{"from": "student"}).text
    assert homework.scores()["s2"] == 7.5
    homework.page("override", student="s2", remove="yes")
    assert homework.scores() == SCORES
    item = re.search(r'name="item" value="(\w+)"', homework.page("review").text)[1]
    assert "Nothing needs review" in homework.page("dismiss", item=item).text
    homework.page("withdraw", number="1")
    assert set(homework.scores().values()) == {None}


def test_settings_edited_from_an_old_page_do_not_undo_a_colleagues(homework):
    based_on = re.search(r'name="based_on" value="(\w+)"', homework.page("settings").text)[1]
    first, second = (ASSIGNMENT.replace("points = 10", f"points = {points}") for points in (20, 30))
    assert "3 scores changed" in homework.page("settings", source=first, based_on=based_on).text
    response = homework.page("settings", source=second, based_on=based_on)
    assert "somebody else" in alert(response) and "points = 30" in response.text
    assert homework.scores()["s1"] == 20


def test_settings_spoilt_by_hand_can_be_mended(homework):
    (homework.folder / "instructor-only/assignment/assignment.toml").write_text("title = oops", encoding="utf-8")
    assert "line 1" in alert(homework.page("settings"))
    assert "settings are saved" in homework.page("settings", source=ASSIGNMENT).text


def test_an_assignment_is_made_from_a_pasted_file_with_its_picture(service):
    source = ASSIGNMENT.replace("points", 'picture = "rig.svg"\npoints')
    picture = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'
    files = {"roster": ("r.csv", roster(1)), "pictures": ("rig.svg", picture)}
    form = {"from": "file", "name": "Übung 2", "source": source}
    response = settled(service.client, service.client.post("/new", data=form, files=files))
    assert "Sheets for 1 student" in response.text
    assert (service.root / "Übung 2/instructor-only/assignment/rig.svg").is_file()
    for tab in ("marking", "review", "export", "student?student=s1"):
        assert service.client.get(f"/assignments/Übung 2/{tab}").status_code == 200


def test_a_ready_assignment_is_made_from_its_name_and_a_roster(service):
    assert 'value="structures-1"' in service.client.get("/new/ready").text
    files, form = {"roster": ("r.csv", roster(1))}, {"from": "ready", "ready": "structures-1"}
    assert (
        "Stiffness and flexibility" in settled(service.client, service.client.post("/new", data=form, files=files)).text
    )
    assert (service.root / "structures-1/instructor-only/variants.json").is_file()
    refused = settled(service.client, service.client.post("/new", data=form | {"ready": "../assignment"}, files=files))
    assert "none of the ready ones" in alert(refused)


def test_a_title_cannot_add_settings(service):
    title = 'a"\nwithhold_answers = true\n\\ \x7f'
    form = {"name": "quoted", "title": title, "system2": "chain", "task2": "equations", "points2": "2.5"}
    settled(service.client, service.client.post("/new", data=form, files={"roster": ("r.csv", roster(1))}))
    details = done(service.client.get("/api/assignments/quoted"))
    assert (details["title"], details["out_of"]) == (title, 2.5)


@pytest.mark.parametrize(
    ("form", "words"),
    [
        ({}, "problems: none was chosen"),
        ({"system1": "chain"}, "both a system and a task"),
        ({"system1": "beam", "task1": "holzer"}, "does not apply"),
        ({"system1": "chain", "task1": "modes", "due": "soon"}, "due"),
        ({"from": "file"}, "none was given"),
    ],
)
def test_a_bad_new_assignment_is_explained(service, form, words):
    posted = service.client.post("/new", data={"name": "never", **form}, files={"roster": ("r.csv", roster())})
    response = settled(service.client, posted)
    assert response.status_code == 422 and words in alert(response) and ".toml" not in alert(response)


@pytest.mark.parametrize(
    "givens",
    [
        CHAIN,
        {**CHAIN, "given-masses": "[1, 1]", "given-springs": "[[0, 1, 100], [1, 2, 1e2]]"},
        {"system": "matrices", "task": "modes", "given-M": "1 0; 0 1", "given-K": "200, −100\n-100, 100"},
    ],
)
def test_a_key_is_checked_from_the_form(service, givens):
    response = service.client.post("/check", data={**givens, "claimed": CLAIMS})
    assert verdicts(response) == ["correct", "mistake"] and "omega-squared" in response.text


def test_a_key_is_checked_from_a_file(service):
    response = service.client.post("/check/file", data={"source": f"{ASSIGNMENT}[problem.claimed]\nomega1 = {OMEGA1}"})
    assert verdicts(response) == ["correct"] and "Every claimed answer is accepted" in response.text


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"given-masses": "1 kg, 1 kg"}, "given.masses"),
        ({"claimed": "6.18"}, "row 1"),
        ({"claimed": "omega1 = 1\nomega1 = 2"}, "twice"),
        ({"claimed": "omega 7 = 1"}, "no part"),
        ({"system": "chian"}, "chain"),
    ],
)
def test_a_bad_check_is_explained(service, change, words):
    response = service.client.post("/check", data={**CHAIN, "claimed": CLAIMS, **change})
    assert response.status_code == 422 and words in alert(response)


def test_the_bank_shows_figures_and_variants(service):
    bank = service.client.get("/bank").text
    families = done(service.client.get("/api/families"))
    assert set(re.findall(r'href="/bank/(\S+)"', bank)) == {f"{f['system']}/{f['task']}" for f in families}
    assert bank.count("<svg") == len({f["system"] for f in families} - {"matrices"})
    first, second = (service.client.get(f"/bank/chain/modes?variant={n}").text.partition("</form>")[2] for n in (1, 2))
    assert "<math" in first and first != second
    for query in ("chain/holzer?values=letters", "chain/modes?variant=x", "beam/holzer"):
        assert service.client.get(f"/bank/{query}").status_code == 422


def test_a_corrected_instruction_reaches_the_sheets(homework):
    response = homework.page("settings", source=f'instructions = "Use radians."\n{ASSIGNMENT}')
    assert "sheets are rewritten" in response.text
    assert "Use radians." in homework.page("for-students/s1/s1.html").text
    pdf = PdfReader(homework.folder / "for-students/all sheets.pdf")
    assert "Use radians." in pdf.pages[0].extract_text()


def test_an_old_page_does_not_overwrite_a_colleagues_override(homework):
    def seen(response):
        return re.search(r'name="based_on" value="(\w+)"', response.text)[1]

    old, subject = seen(homework.page("student?student=s2")), {"student": "s2", "from": "student"}
    homework.page("override", **subject, points="7", comment="Appeal", based_on=old)
    assert homework.page("override", **subject, remove="yes", based_on=old).status_code == 422
    response = homework.page("override", **subject, points="6", based_on=old)
    assert '7 points and the comment "Appeal"' in alert(response) and homework.scores()["s2"] == 7
    homework.page("override", **subject, points="6", based_on=seen(response))
    assert homework.scores()["s2"] == 6
    for replaces, status in (({}, 422), ({"points": 7}, 422), ({"points": 6}, 200)):
        override = {"student": "s2", "points": 8, "replaces": replaces}
        assert homework.api("POST", "/overrides", json=override).status_code == status


def test_a_part_under_a_whole_score_override_is_not_called_saved(homework):
    homework.page("override", student="s2", points="7")
    text = homework.page("override", student="s2", problem="p1", part="omega2", points="3").text
    assert "score stays at 7" in text and "is saved" not in text


def test_a_student_who_sent_only_a_scan_is_not_said_to_have_sent_nothing(homework):
    homework.send(("samplestudent4_104_9_s4.pdf", b"%PDF-1.7\n"), ("s1.csv", f"student_id,p1.omega1\ns1,{OMEGA1}\n"))
    for item in done(homework.api("GET", "/review")):
        homework.api("DELETE", f"/review/{item['item']}")
    text = homework.page("student?student=s4").text
    assert "Nothing has come" not in text and "s4.pdf" in text
    assert "nothing yet" not in homework.page("marking").text


def test_marks_from_another_version_are_pointed_out(homework):
    assert "Another version" not in homework.page("export").text
    edit(homework.folder / "instructor-only/results/marks.json", '"marker": "', '"marker": "0')
    assert "Another version" in homework.page("export").text
