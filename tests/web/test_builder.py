import re
import tomllib

from tests.web.builder_forms import boxes, press, submit, words
from tests.web.running import ASSIGNMENT, SCORES, done, roster
from tests.workflow.classroom import snapshot

PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'


def start(service, source=ASSIGNMENT):
    return service.client.post("/drafts", data={"from": "file", "source": source})


def source_of(service, response):
    return service.client.get(f"{boxes(response).address}/assignment.toml").text


def propose(client, response, typed=None):
    return submit(client, press(client, response, "issue", typed), "issue")


def test_a_draft_is_built_previewed_audited_and_issued(service, homework):
    client = service.client
    pictures = press(client, client.post("/drafts"), "add", {"title": "Built <b>here</b>"})
    form = submit(client, pictures, "add", system="chain")
    home = boxes(form).address
    assert "Tick a task" in words(form) and "Tick a task" in words(client.get(f"{home}/preview"))
    form = press(client, form, typed={"task": ["modes"], "size": ["2"]}, files={"upload": ("rig.svg", PICTURE)})
    form = press(client, form, typed={"parts": ["omega1"], "given.masses": "3, 7"})
    previews = [words(client.get(f"{home}/preview?problem=1&variant={n}")) for n in (1, 2)]
    assert "worked solution" in previews[0] and previews[0] != previews[1]
    assert "Sound" in words(client.get(f"{home}/audit"))
    assert "Built <b>here</b>" in words(client.get("/new"))
    issued = submit(client, press(client, form, "issue"), "issue", files={"roster": ("r.csv", roster(1))})
    assert "Sheets for 1 student" in issued.text
    kept = service.root / "built-b-here-b/instructor-only/assignment"
    [problem] = tomllib.loads((kept / "assignment.toml").read_text(encoding="utf-8"))["problem"]
    assert problem["given"] == {"masses": [3, 7]} and (kept / problem["picture"]).read_text(encoding="utf-8") == PICTURE
    assert client.get(home).status_code == 404


def test_the_audit_reports_a_wrong_key(service):
    home = boxes(start(service, f"{ASSIGNMENT}[problem.claimed]\nomega1 = 99\n")).address
    assert re.search("Not sound.*omega1 is not right", words(service.client.get(f"{home}/audit")))


def test_a_form_that_is_saved_untouched_changes_nothing(service):
    form = service.client.post("/drafts", data={"ready": "machines-1"})
    before = source_of(service, form)
    for do in ("open 1", "open 2", "save"):
        form = press(service.client, form, do)
    assert source_of(service, form) == before
    submit(service.client, service.client.get("/new"), f"{boxes(form).address[8:]}/delete")
    assert service.client.get(boxes(form).address).status_code == 404


def test_a_fault_stands_beside_its_field_with_what_was_typed(service):
    form = press(service.client, start(service), typed={"late_penalty": "a tenth"})
    field = re.search(r'id="set.late_penalty">.*?</p>', form.text, re.DOTALL)[0]
    assert 'value="a tenth"' in field and "Type a number" in field and "aria-invalid" in field
    assert "Make the sheets" not in press(service.client, form, "issue").text


def test_a_stale_form_is_refused_and_loses_nothing(service):
    form = start(service)
    press(service.client, form, typed={"course": "Theirs"})
    refused = press(service.client, form, typed={"title": "Mine"})
    assert refused.status_code == 409 and "Mine" not in source_of(service, form)
    table = tomllib.loads(source_of(service, press(service.client, refused)))
    assert (table["title"], table["course"]) == ("Mine", "Theirs")


def test_typing_in_a_deleted_draft_is_kept_in_a_copy(service):
    form = start(service)
    service.client.post(f"{boxes(form).address}/delete")
    refused = press(service.client, form, typed={"title": "Mine"})
    assert refused.status_code == 409 and "Mine" in source_of(service, press(service.client, refused))


def test_a_file_that_cannot_be_read_is_kept_to_be_mended(service):
    page = start(service, "title = oops")
    assert "title = oops" in page.text and "line 1" in page.text
    assert boxes(submit(service.client, page, "file", source='title = "Mended"')).sent["set.title"] == ["Mended"]


def test_a_problem_is_added_after_issue_without_touching_the_others(service, homework):
    client, key, before = service.client, done(homework.api("GET", "/key")), snapshot(homework.folder)
    form = submit(client, press(client, homework.page("settings"), "add"), "add", system="")
    proposal = propose(client, form, {"part": ["area", "Twice three", "2*3", ""]})
    for said in ("Problem 2 (p2) is added", "4 sheets would be rewritten", "Every student keeps their numbers"):
        assert said in words(proposal)
    assert snapshot(homework.folder) == before
    assert "4 sheets were rewritten" in submit(client, proposal, "reissue").text
    assert [entry for entry in done(homework.api("GET", "/key")) if entry["problem"] == "p1"] == key
    assert homework.scores() == SCORES


def test_a_proposal_names_the_numbers_and_scores_that_would_change_and_goes_stale(service, homework):
    client = service.client
    form = press(client, homework.page("settings"), "open 1")
    proposal = propose(client, form, {"given.masses": "3, 5"})
    for said in ("from “1, 1” to “3, 5”", "4 students would get other numbers", "3 scores would change"):
        assert said in words(proposal)
    press(client, homework.page("settings"), typed={"course": "Unseen"})
    assert "another window" in submit(client, proposal, "reissue").text and homework.scores() == SCORES


def test_changes_begun_before_a_colleagues_are_refused_until_they_are_merged(service, homework):
    client = service.client
    form = press(client, homework.page("settings"), typed={"attempts": "best"})
    homework.page("settings", source=f"tolerance = 0.02\n{ASSIGNMENT}")
    assert "somebody else changed" in propose(client, form).text
    proposal = propose(client, submit(client, homework.page("settings"), "catch-up"))
    assert "No sheet would be rewritten" in proposal.text
    assert "replace" not in words(submit(client, proposal, "reissue"))
    table = tomllib.loads(homework.api("GET", "/settings").text)
    assert (table["attempts"], table["tolerance"]) == ("best", 0.02)
