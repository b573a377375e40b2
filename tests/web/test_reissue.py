from tests.web.running import Homework, done, roster, settled

FORM = {"title": "Homework", "system1": "chain", "task1": "modes", "size1": "2"}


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
