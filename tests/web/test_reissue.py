from tests.web.running import ASSIGNMENT, SCORES, Homework, done, roster, settled
from tests.workflow.classroom import snapshot

FORM = {"title": "Homework", "system1": "chain", "task1": "modes", "size1": "2"}
HEAVIER = ASSIGNMENT.replace("[1, 1]", "[3, 5]")


def propose(service, homework):
    return post(service, homework.id, source=HEAVIER, reissue="on", **{"from": "file"})


def post(service, name, **fields):
    files = {"roster": ("r.csv", roster(2))}
    return settled(service.client, service.client.post("/new", data={**FORM, "name": name, **fields}, files=files))


def test_the_forms_reissue_keeps_the_seed(service):
    post(service, "kept-seed")
    homework = Homework("kept-seed", service.root / "kept-seed", service.client)
    key = done(homework.api("GET", "/key"))
    post(service, "kept-seed", title="Corrected", reissue="on")
    assert done(homework.api("GET"))["title"] == "Corrected"
    assert done(homework.api("GET", "/key")) == key


def test_a_reissue_shows_its_damage_first_and_can_be_undone(service, homework):
    before = snapshot(homework.folder)
    preview = propose(service, homework)
    assert "3 scores would change, and 3 would fall" in preview.text and "other givens for 4 of 4" in preview.text
    assert snapshot(homework.folder) == before and "Undo the reissue" not in homework.page().text
    assert "Undo the reissue" in homework.page("reissue", job=preview.url.params["job"]).text
    assert homework.scores()["s1"] == 0
    assert "3 scores changed" in homework.page("restore", confirmed="yes").text
    assert homework.scores() == SCORES
    assert {name: data for name, data in before.items() if name.endswith(".html")}.items() <= snapshot(
        homework.folder
    ).items()


def test_a_preview_that_is_out_of_date_cannot_be_confirmed(service, homework):
    job = propose(service, homework).url.params["job"]
    done(homework.api("POST", "/overrides", json={"student": "s4", "points": 1}))
    assert "has changed since" in homework.page("reissue", job=job).text
    assert homework.page("reissue", job="unknown").status_code == 404
    assert homework.scores()["s1"] == 10


def test_the_api_reissues_in_one_call_and_says_how_to_undo_it(service, homework):
    files = {"assignment": ("b.toml", HEAVIER), "roster": ("class.csv", roster())}
    outcome = done(service.client.post("/api/assignments", data={"name": homework.id, "reissue": "true"}, files=files))
    assert len(outcome["changes"]) == 3 and "To undo" in outcome["warnings"][-1]
    done(homework.api("POST", "/restore"))
    assert homework.scores() == SCORES


def test_a_reissue_asks_before_it_replaces_edited_settings(service, homework):
    homework.page("settings", source=f'attempts = "best"\n{ASSIGNMENT}')
    response = post(service, homework.id, source=f'course = "A"\n{ASSIGNMENT}', reissue="on", **{"from": "file"})
    assert "would be replaced" in response.text and "best" in homework.api("GET", "/settings").text
