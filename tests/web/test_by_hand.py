import re
from html import unescape

from tests.web.running import ASSIGNMENT, OMEGA1, OMEGA2, SCORES, done, refused, roster, settled


def form_of(response, action):
    """The fields of the first form with this action, as a browser would send them."""
    form = re.search(rf'<form[^>]*action="[^"]*/{action}".*?</form>', response.text, re.DOTALL)[0]
    return {name: unescape(value) for name, value in re.findall(r'<input[^>]*? name="(.*?)"[^>]*? value="(.*?)"', form)}


def test_the_name_is_asked_once_and_a_decision_moves_the_focus_on(homework):
    homework.send(("more.csv", "student_id,p1.omega1\ns4,see over\n"))
    page = homework.page("review")
    assert "Problem 1 (a)" in page.text and OMEGA1[:5] in page.text
    link = unescape(re.search(r'href="([^"]*/sent/[^"]*)"', page.text)[1])
    sent = homework.client.get(link)
    assert b"s3," in sent.content and sent.headers["Content-Disposition"].startswith("attachment")
    form = form_of(page, "override") | {"accept": "5"}
    try:
        asked = homework.page("override", **form)
        assert "Who is marking?" in asked.text and homework.scores()["s3"] == 5
        page = homework.page("override", **form_of(asked, "override"), by="Märker; 1")
        assert "Student 4" in re.search(r"autofocus>.*?</h2>", page.text, re.DOTALL)[0]
        assert homework.page("dismiss", **form_of(page, "override"), item=form["following"]).status_code == 200
        assert [row["by"] for row in done(homework.api("GET", "/history"))] == ["Märker; 1"] * 2
        homework.page("undo", **form_of(homework.page("student?student=s3"), "undo"), number="1")
        assert homework.scores()["s3"] == 5 and "Undid decision 1" in homework.page("history").text
    finally:
        homework.client.cookies.clear()


def test_a_script_is_typed_into_its_grids(service):
    files = {"assignment": ("hw.toml", ASSIGNMENT.replace('"omega2"', '"K"')), "roster": ("class.csv", roster(1))}
    done(service.client.post("/api/assignments", data={"name": "paper"}, files=files))
    address = "/assignments/paper/script"
    cells = {
        f"cell:p1.K:{i}:{j}": k for i, row in enumerate([["2*100", "-100"], ["-100", "100"]]) for j, k in enumerate(row)
    }
    blank = form_of(service.client.get(f"{address}?student=s1"), "script")
    assert cells.keys() < blank.keys()
    form = blank | cells | {"answer:p1.omega1": "38.2", "by": "TA"}
    page = settled(service.client, service.client.post(address, data=form))
    assert "gave ω² instead of ω" in page.text and cells.items() <= form_of(page, "script").items()
    stale = settled(service.client, service.client.post(address, data=form | {"answer:p1.omega1": "7"}))
    service.client.cookies.clear()
    assert stale.status_code == 422 and form_of(stale, "script")["answer:p1.omega1"] == "7"
    assert done(service.client.get("/api/assignments/paper"))["scores"][0]["score"] == 5


def test_the_api(homework):
    seen = {"by": "TA", "seen": done(homework.api("GET", "/decisions?student=s2"))["seen"]}
    wanted = {"student": "s2", "adjustment": 1.5, "comment": "For the <sketch>"}
    assert done(homework.api("POST", "/adjustments", json=wanted, params=seen))["changes"][0]["after"] == 6.5
    feedback = homework.page("results/feedback/s2.html").text
    assert "For the &lt;sketch&gt;" in feedback and "set your score" not in feedback
    script = {"student": "s2", "answers": {"p1.omega2": OMEGA2}, "handed_in": "2027-03-05"}
    assert "last decision was by TA" in refused(homework.api("PUT", "/script", json=script, params=seen))
    assert "no due date" in refused(
        homework.api("POST", "/adjustments", json={"student": "s2", "extension": "2027-03-05"})
    )
    assert done(homework.api("PUT", "/script", json=script))["changes"][0]["after"] == 10
    assert done(homework.api("GET", "/decisions?student=s2"))["script"]["answers"] == script["answers"]
    for number in (1, 2):
        done(homework.api("POST", f"/history/{number}/undo"))
    assert homework.scores() == SCORES
