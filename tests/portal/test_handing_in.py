import json
import re

import pytest

from grader.portal import limits
from grader.workflow.grade.sent_files import open_sent
from grader.workflow.online.running import overview
from grader.workflow.store.folder import Folder, open_assignment
from grader.workflow.store.marks import read_marks
from problem_bank.variant import Variant
from tests.portal.online_class import DUE, ONLINE, answers, running
from tests.workflow.classroom import PROBLEM, WRONG, Classroom, edit, refusal, run

PNG = b"\x89PNG\r\n\x1a\n my working"


@pytest.fixture(scope="module")
def _issued(tmp_path_factory):
    return Classroom(tmp_path_factory.mktemp("online")).issue(DUE)


@pytest.fixture
def room(_issued, tmp_path):
    return _issued.copy_to(tmp_path / "course")


@pytest.fixture
def site(room):
    with running(room) as site:
        yield site


def add(room, settings):
    edit(room.kept, "[[problem]]", f"{settings}\n[[problem]]")


def holds_key(room, id, text):
    """Whether any number in the page's text is within 0.2% of one of the student's frequencies."""
    text = re.sub(r"(?s)<style>.*?</style>|<[^>]*>", " ", text)
    numbers = map(float, re.findall(r"\d+\.\d+", text))
    return any(abs(number / omega - 1) < 2e-3 for number in numbers for omega in room.frequencies(id))


def test_a_sheet_is_hidden_until_it_is_online_and_open(room, site):
    def statuses():
        replies = site.get("s1"), site.post("s1", "readings", answers={}), site.hand_in("s1", "1")
        return {reply.status_code for reply in replies}

    edit(room.kept, "online = true\n", "")
    assert statuses() == {404} and "HW1" not in site.client.get(site.links["s1"]).text
    assert "not online" in refusal("release", room.root)
    add(room, "opens = 2020-03-05 13:00:00")
    run("online", room.root, "--on")
    assert "opens on Thu 05 Mar 2020, 13:00" in site.get("s1").text
    assert statuses() == {404} and "Opens on Thu 05 Mar 2020, 13:00" in site.client.get(site.links["s1"]).text
    site.set_clock("03-05 13:00")
    assert statuses() == {200}
    run("course", "duplicate", room.home, "issued", "--out", room.home / "resit")
    assert "online" not in Folder(room.home / "resit").assignment.read_text(encoding="utf-8")


def test_before_release_nothing_holds_an_answer_a_verdict_or_the_seed(room, site):
    sent = site.hand_in("s1", WRONG, WRONG)
    room.grade()
    replies = [sent, site.client.get(site.links["s1"]), site.get("s1"), site.client.get(sent.json()["page"])]
    replies += site.get("s1", "feedback"), site.post("s1", "queries", text="Is it right?")
    replies += site.post("s1", "readings", answers=answers(WRONG, "(")), site.post("s1", "draft", boxes={})
    assert [reply.status_code for reply in replies] == [200, 200, 200, 200, 403, 409, 200, 200]
    for reply in replies:
        assert not holds_key(room, "s1", reply.text)
        assert not re.search("unguessable|correct|wrong|mistake|out of", reply.text, re.IGNORECASE)
        assert reply.headers["referrer-policy"] == "no-referrer" and reply.headers["cache-control"] == "no-store"
    run("release", room.root, "--no-documents")
    assert holds_key(room, "s1", site.get("s1", "feedback").text)
    assert site.hand_in("s1", *room.right("s1")).status_code == 409
    run("release", room.root, "--undo")
    assert site.get("s1", "feedback").status_code == 403


def test_a_reading_is_the_same_whoever_s_key_it_fits(room, site):
    first, second = room.frequencies("s1")
    texts = [
        f"{first:.4g}",
        f"{first:.3f}".replace(".", ","),
        f"{second * 2:.4g}/2*1",
        f"1/1 {first:.4g}",
        "1,500",
        "2 +",
    ]
    for text in texts:
        own, other = (site.post(id, "readings", answers=answers(text)).json() for id in ("s1", "s2"))
        assert own == other
    shown = site.post("s1", "readings", answers=answers("1,500", "2 +")).json()["readings"]
    assert [shown[label]["state"] for label in sorted(shown)] == ["ambiguous", "unreadable"]
    assert "1.5" in shown["p1.omega1"]["text"] and "1500" in shown["p1.omega1"]["text"]
    assert "6.283 rad/s" in site.post("s1", "readings", answers=answers("1 Hz")).text


def test_an_answer_that_marking_would_settle_by_the_key_is_read_without_it(site, monkeypatch):
    monkeypatch.setattr(Variant, "key", property(lambda _: pytest.fail("the key was consulted")))
    shown = site.post("s1", "readings", answers=answers("10-2")).json()["readings"]["p1.omega1"]
    assert shown == {"state": "read", "text": "Read as 10 - 2 (not as 10^(-2))"}


def test_a_link_opens_nothing_of_another_student_s_or_of_the_staff_s(room, site):
    site.post("s1", "draft", boxes={"p1.omega1": ["123.456"]})
    site.post("s1", "draft", boxes={"p1.omega2": ["654.321"]})
    [[scan, _]] = site.attach("s1", PNG).json()["scans"]
    site.client.delete(f"{site.links['s2']}a/issued/scans/{scan}")
    receipt = site.hand_in("s1", "123.456").json()["receipt"]
    assert all(text in site.get("s1").text for text in ("123.456", "654.321", receipt))
    assert not any(text in site.get("s2").text for text in ("123.456", "scan.png", receipt))
    for path in (f"scans/{scan}", f"receipts/{receipt}"):
        assert [site.get(id, path).status_code for id in ("s1", "s2")] == [200, 404]
    site.post("s2", "hand-in", answers=answers("9"), student="s1")
    run("release", room.root, "--no-documents")
    assert ["123.456" in site.get(id, "feedback").text for id in ("s1", "s2")] == [True, False]
    for path in ("/api/assignments", "/assignments/issued/", "/openapi.json", "/site.js", f"/s/{'0' * 32}/"):
        assert site.client.get(path).status_code == 404


def test_hand_ins_are_marked_as_the_same_answers_in_a_file(room, site, _issued, tmp_path):
    typed = {"s1": room.right("s1"), "s2": (room.right("s2")[0], WRONG), "s3": ("2 +", "")}
    for id, texts in typed.items():
        site.hand_in(id, *texts)
    offline = _issued.copy_to(tmp_path / "offline")
    offline.send("class.csv", *((id, *texts) for id, texts in typed.items()))
    assert json.loads(room.grade("--json").out) == json.loads(offline.grade("--json").out)
    assert room.scores() == {"s1": 10, "s2": 5, "s3": 0}
    assert [(item["kind"], item["student"]) for item in room.review()] == [("unreadable", "s3")]


def test_files_and_hand_ins_count_in_their_order_of_arrival(room, site):
    site.hand_in("s1", WRONG, WRONG)
    room.send("class.csv", ("s1", *room.right("s1")), ("s2", WRONG, WRONG))
    run("export", room.root, "--to", "csv")
    site.hand_in("s2", room.right("s2")[0])
    assert "changed since it was marked" in refusal("export", room.root, "--to", "csv")
    room.override("s3", "--points", "1")
    assert room.scores() == {"s1": 10, "s2": 5, "s3": 1}
    run("export", room.root, "--to", "csv")


def test_due_dates_and_extensions_go_by_the_server_s_clock(room, site):
    add(room, 'feedback = "after-due"\n[extensions]\ns2 = 2020-03-07')
    site.set_clock("03-05 17:00:59")
    first = site.hand_in("s1", *room.right("s1")).json()
    site.set_clock("03-05 17:01")
    assert site.hand_in("s1", *room.right("s1")).json() == first
    assert [site.hand_in(id, "1").status_code for id in ("s1", "s2")] == [409, 200]
    assert site.get("s1", "feedback").status_code == 403
    run("release", room.root, "--no-documents")
    assert [site.get(id, "feedback").status_code for id in ("s1", "s2")] == [200, 403]
    assert site.hand_in("s2", "2").status_code == 200
    run("release", room.root, "--undo")
    site.set_clock("03-08 00:00")
    assert site.hand_in("s2", "3").status_code == 409
    assert "<strong>10</strong>" in site.get("s1", "feedback").text


def test_a_hand_in_is_timed_when_all_of_it_has_come(site):
    def slowly():
        site.set_clock("03-05 17:01")
        yield json.dumps({"answers": answers("1")}).encode()

    assert site.client.post(f"{site.links['s1']}a/issued/hand-in", content=slowly()).status_code == 409


def test_late_work_is_taken_for_the_days_set_and_loses_the_penalty(room, site):
    add(room, "late_penalty = 0.1\nlate_days = 2")
    site.set_clock("03-07 17:00")
    assert "20% is taken off" in site.get("s1").text
    assert "2 days late" in site.client.get(site.hand_in("s1", *room.right("s1")).json()["page"]).text
    site.set_clock("03-07 17:01")
    assert site.hand_in("s2", "1").status_code == 409
    edit(room.kept, "late_days = 2", "")
    site.hand_in("s2", *room.right("s2"))
    room.grade()
    assert room.scores() == {"s1": 8, "s2": 7, "s3": None}
    room.override("s2", "--days-late", "0")
    assert not room.review()
    site.now = site.now.replace(year=2990)
    site.hand_in("s2", WRONG)
    room.grade()
    assert any("before more work came, in online hand-in" in item["reason"] for item in room.review())


def test_at_once_gives_verdicts_and_keeps_the_solution_until_the_last_try(room, site):
    add(room, 'feedback = "at-once"\ntries = 2')
    assert site.get("s1", "feedback").status_code == 403
    in_hertz = f"{room.frequencies('s1')[1] / 6.2832:.4g}"  # whose message could work out the right answer
    site.hand_in("s1", WRONG, in_hertz)
    site.hand_in("s1", WRONG, in_hertz)
    page = site.get("s1", "feedback").text
    assert "<strong>0</strong>" in page and not holds_key(room, "s1", page)
    assert [site.hand_in("s1", text).status_code for text in ("888.8", "999.9")] == [200, 409]
    assert holds_key(room, "s1", site.get("s1", "feedback").text)


def test_a_query_is_on_the_review_list_until_it_is_overridden_or_dismissed(room, site):
    site.hand_in("s1", room.right("s1")[0], WRONG)
    run("release", room.root, "--no-documents")
    for label in ("p1.omega2", "p1.omega2", ""):
        assert site.post("s1", "queries", label=label, text="<b>Look</b> again").status_code == 200
    part, whole = room.review()
    assert (part["kind"], part["student"], part["part"]) == ("query", "s1", "omega2") and "Look" in part["reason"]
    assert site.get("s1").text.count("waiting for the staff") == 2 and "<b>Look" not in site.get("s1").text
    room.override("s1", "p1.omega2", "--points", "2")
    assert room.review() == [whole]
    assert room.review("--dismiss", whole["item"]) == []
    assert site.get("s1").text.count("dealt with") == 2
    assert "<strong>7</strong>" in site.get("s1", "feedback").text


def test_a_query_is_answered_without_any_change_and_only_its_student_sees_the_reply(room, site):
    site.hand_in("s1", "2 +", WRONG)
    run("release", room.root, "--no-documents")
    for label in ("p1.omega1", "p1.omega2"):
        site.post("s1", "queries", label=label, text="Look again")
    first, second, unreadable = (item["item"] for item in room.review())
    assert "not a student's query" in refusal("review", room.root, "--dismiss", unreadable, "--reply", "No.")
    room.review("--dismiss", first, "--reply", "The <mark> stands.")
    room.override("s1", "p1.omega2", "--comment", "That is in hertz.")
    assert [item["item"] for item in room.review()] == [unreadable] and room.scores()["s1"] == 0
    page = site.get("s1").text
    assert "The &lt;mark&gt; stands." in page and "That is in hertz." in page and "waiting for" not in page
    assert "stands" not in site.get("s2").text
    run("history", room.root, "--undo", 1, "--no-documents")
    assert "stands" not in site.get("s1").text and second not in (items := [i["item"] for i in room.review()])
    assert first in items


def test_a_withdrawn_hand_in_does_not_count_and_gives_its_try_back(room, site):
    add(room, "tries = 2")
    site.hand_in("s1", room.right("s1")[0])
    second = site.hand_in("s1", WRONG).json()["receipt"]
    room.grade()
    assert room.scores()["s1"] == 0 and site.hand_in("s1", "1").status_code == 409
    assert "give its receipt" in refusal("withdraw", room.root, "s1")
    run("withdraw", room.root, second.lower(), "--no-documents")
    assert room.scores()["s1"] == 5 and "already" in refusal("withdraw", room.root, second)
    run("export", room.root, "--to", "csv")
    assert all("staff have withdrawn" in site.get("s1", path).text for path in ("", f"receipts/{second}"))
    assert json.loads(run("online", room.root, "--json").out)[0]["hand_ins"] == 1
    assert f"Put back the online hand-in {second}" in run("history", room.root, "--undo", 1, "--json").out
    assert room.scores()["s1"] == 0
    run("withdraw", room.root, second, "--no-documents")
    assert site.hand_in("s1", WRONG).json()["receipt"] != second
    room.grade()
    Folder(room.root).withdrawn_hand_ins.unlink()
    assert "changed since it was marked" in refusal("export", room.root, "--to", "csv")


def test_a_withdrawal_gives_no_try_to_a_student_who_has_seen_the_solution(room, site):
    add(room, 'feedback = "at-once"\ntries = 1')
    run("withdraw", room.root, site.hand_in("s1", room.right("s1")[0]).json()["receipt"], "--no-documents")
    assert site.hand_in("s1", *room.right("s1")).status_code == 409
    assert room.scores()["s1"] is None and "<strong>5</strong>" not in site.get("s1", "feedback").text


def test_student_and_staff_are_told_of_answers_that_are_saved_and_not_handed_in(room, site):
    def told(*boxes):
        site.post("s1", "draft", boxes={"p1.omega1": boxes})
        staff = json.loads(run("online", room.root, "--json").out)[0]["unsent"]
        assert ("not count until you hand in" in site.client.get(site.links["s1"]).text) == staff
        return staff

    assert [told(""), told("12")] == [False, True]
    site.post("s2", "draft", boxes={"p1.omega1": ["1"]})
    site.hand_in("s1", "[(1 + 2), 0; 3, 4]")
    assert [told("1 + 2", "", "3", "4", ""), told("1 + 2", "", "3", "5", ""), told("")] == [False, True, False]
    assert "not handed in there, by: s2." in run("release", room.root, "--no-documents").err


def test_the_cell_that_cannot_be_read_is_named(tmp_path):
    room = Classroom(tmp_path).issue(ONLINE, PROBLEM.replace('"omega1", "omega2"', '"K", "mode1"'), ids=["s1"])
    with running(room) as site:
        typed = {"p1.K": "[1, 2; (3 +), 4]", "p1.mode1": "[1; 3..2]"}
        shown = site.post("s1", "readings", answers=typed).json()["readings"]
    assert [shown[label]["cell"] for label in typed] == [2, 1]


def test_the_home_page_starts_with_what_is_due_soonest(room, site):
    for name, due in (("a-closed", "03-01"), ("b-later", "04-01")):
        file = room.write(f"{name}.toml", f'title = "{name}"\nseed = "{name}"\n{ONLINE}due = 2020-{due}\n{PROBLEM}')
        run("generate", file, "--roster", room.roster, "--out", room.home / name, "--format", "none")
    with running(room) as site:
        page = site.client.get(site.links["s1"]).text
    assert re.findall(r'<h2><a href="[^"]*">([^<]*)', page) == ["HW1", "b-later", "a-closed"]


def test_a_scan_alone_goes_to_review_and_the_staff_can_open_it(room, site):
    assert site.attach("s1", b"<svg></svg>").status_code == 400
    [[scan, name]] = site.attach("s1", PNG, "../../page 1.png").json()["scans"]
    site.hand_in("s1")
    assert site.client.delete(f"{site.links['s1']}a/issued/scans/{scan}").status_code == 409
    room.grade()
    assert room.scores()["s1"] is None and "a scan, and no typed answers" in room.review()[0]["reason"]
    [file] = read_marks(Folder(room.root)).records[0].files
    assert open_sent(room.root, *file) == (name, PNG, "image/png") and name == "page 1.png"


def test_answers_to_numbers_that_were_reissued_are_set_aside(room, site):
    version = re.search(r'"version": "(\w+)"', site.get("s1").text)[1]
    site.hand_in("s1", *room.right("s1"))
    edit(room.file, "unguessable-seed", "another-seed")
    room.generate("--reissue")
    assert site.post("s1", "hand-in", answers=answers("1"), version=version).status_code == 409
    room.grade()
    assert room.scores()["s1"] is None and "before a reissue" in room.review()[0]["reason"]


def test_bad_large_and_frequent_requests_are_refused_for_that_student_alone(room, site):
    address = f"{site.links['s1']}a/issued/hand-in"
    for body in (b"{", b"[]", b'{"answers": {"p1.omega1": 1}}', b'{"answers": {"p1.omega1": "\\ud800"}}'):
        assert site.client.post(address, content=body).status_code == 400
    assert "no part" in site.post("s1", "hand-in", answers={"p9.x": "1"}).json()["error"]
    assert site.hand_in("s1", " ").status_code == 400
    assert "longer than 4,000" in site.hand_in("s1", "1" * 4001).json()["error"]
    assert site.client.post(address, content=b" " * 200_001).status_code == 413
    assert site.attach("s1", PNG + bytes(10_000_000)).status_code == 413
    limiter = site.client.app.state.site.limiter
    limiter.charge("s1", limits.WORK, 100)
    assert [site.post(id, "readings", answers={}).status_code for id in ("s1", "s2")] == [429, 200]
    assert site.hand_in("s1", "1").status_code == 200
    limiter.charge("s1", limits.REQUESTS, 200)
    refused = site.hand_in("s1", "2")
    assert refused.status_code == 429 and int(refused.headers["retry-after"]) > 0
    assert site.hand_in("s2", "2").status_code == 200
    rows = json.loads(run("online", room.root, "--json").out)
    assert [row["hand_ins"] for row in rows] == [1, 1, 0]


@pytest.mark.parametrize(
    ("settings", "cause"),
    [(ONLINE + 'feedback = "after-due"', "needs a due date"), (DUE + "opens = 2020-03-06", "after the due date")],
)
def test_settings_that_cannot_be_followed_are_refused(tmp_path, settings, cause):
    room = Classroom(tmp_path).prepare(settings)
    assert cause in refusal(*room.generating)


def test_a_release_before_the_due_date_must_be_asked_for(room):
    edit(room.kept, "due = 2020", "due = 2999")
    assert "add --early" in refusal("release", room.root, "--no-documents")
    assert not overview(open_assignment(room.root)).released
    run("release", room.root, "--no-documents", "--early")
    assert overview(open_assignment(room.root)).released
