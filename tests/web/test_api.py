import csv
import io
import json
import re
import shutil
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from grader.files import lock_folder
from tests.web.running import (
    ASSIGNMENT,
    OMEGA1,
    OMEGA2,
    SCORES,
    SCRIBBLE,
    done,
    printed,
    refused,
    roster,
    unzipped,
    vibgrade,
)


def test_marks_key_and_review_equal_the_command_lines(homework):
    assert homework.scores() == SCORES
    assert done(homework.api("GET", "/marks")) == printed("grade", homework.folder, "--dry-run")
    assert done(homework.api("GET", "/key")) == printed("key", homework.folder)
    [item] = done(homework.api("GET", "/review"))
    assert [item] == printed("review", homework.folder)
    assert (item["student"], item["answer"], item["file"]) == ("s3", SCRIBBLE, "answers.csv")


def test_families_solve_and_check_equal_the_command_lines(service, tmp_path):
    file = tmp_path / "key.toml"
    file.write_text(f"{ASSIGNMENT}[problem.claimed]\nomega1 = {OMEGA1}\nomega2 = 777\n", encoding="utf-8")
    assert done(service.client.get("/api/families")) == printed("families")
    for command in ("solve", "check"):
        rows = done(service.client.post(f"/api/{command}", files={"assignment": (file.name, file.read_bytes())}))
        assert rows == printed(command, file)
    assert [row["verdict"] for row in rows] == ["correct", "wrong"]


def test_an_override_is_set_listed_and_removed(homework):
    subject = {"student": "s3", "problem": "p1", "part": "omega1"}
    outcome = done(homework.api("POST", "/overrides", json={**subject, "reading": OMEGA1}))
    assert outcome["changes"] == [{"student": "s3", "before": 5, "after": 10}]
    assert not done(homework.api("POST", "/overrides", json={**subject, "comment": "Type a number."}))["changes"]
    details = done(homework.api("GET"))
    assert details["overrides"] == [{**subject, "points": None, "reading": OMEGA1, "comment": "Type a number."}]
    assert details["to_review"] == 0
    done(homework.api("DELETE", "/overrides", params=subject))
    assert homework.scores() == SCORES


def test_overrides_saved_at_once_are_all_kept(homework):
    def save(student, part):
        done(homework.api("POST", "/overrides", json={"student": student, "problem": "p1", "part": part, "points": 1}))

    with ThreadPoolExecutor(5) as people:
        saves = [people.submit(save, student, part) for student in ("s1", "s2") for part in ("omega1", "omega2")]
        vibgrade("override", homework.folder, "s3", "--points", "7", "--no-documents")
        for each in saves:
            each.result()
    assert homework.scores() == {"s1": 2, "s2": 2, "s3": 7, "s4": None}


def test_a_job_that_is_held_up_blocks_nothing_else(service, homework, _marked):
    with lock_folder(homework.folder / "instructor-only"):
        started = homework.api("POST", "/overrides?wait=false", json={"student": "s1", "points": 3})
        assert started.status_code == 202
        assert _marked.api("GET", "/key").is_success
        assert "under way" in homework.page("marking").text
        assert done(service.client.get(started.headers["location"]))["state"] == "running"
    done(homework.api("POST", "/marks"))  # which waits its turn
    job = done(service.client.get(started.headers["location"]))
    assert job["state"] == "done"
    assert job["outcome"]["changes"] == [{"student": "s1", "before": 10, "after": 3}]


def test_a_job_reports_its_progress(service, homework):
    started = homework.api("POST", "/marks?wait=false")
    done(homework.api("POST", "/marks"))  # which waits its turn
    job = done(service.client.get(started.headers["location"]))
    assert (job["state"], job["stage"], job["done"], job["total"]) == ("done", "Marking", 4, 4)


def test_dismissing_and_withdrawing(homework):
    [item] = done(homework.api("GET", "/review"))
    done(homework.api("DELETE", f"/review/{item['item']}"))
    assert done(homework.api("GET", "/review")) == []
    done(homework.send(("late.csv", f"student_id,p1.omega1\ns4,{OMEGA1}\n")))
    assert homework.scores()["s4"] == 5
    assert done(homework.api("GET"))["submissions"][1] == {"number": 2, "name": "late.csv"}
    done(homework.api("DELETE", "/submissions/2"))
    assert homework.scores() == SCORES


def test_late_students_are_added_and_the_marks_stay_exportable(homework):
    before = done(homework.api("GET", "/key"))
    files = {"roster": ("late.csv", "Matrikel,name\ns5,Sample Student 5\n")}
    done(homework.api("POST", "/students", files=files, data={"id_column": "Matrikel"}))
    assert done(homework.api("GET", "/key"))[: len(before)] == before
    assert homework.scores() == {**SCORES, "s5": None}
    assert "s5/s5.pdf" in unzipped(homework.api("GET", "/sheets.zip").content)
    assert homework.api("POST", "/export", data={"to": "csv"}).is_success


def test_new_settings_mark_again_and_bad_ones_change_nothing(homework):
    doubled = homework.api("GET", "/settings").text.replace("points = 10", "points = 20")
    outcome = done(homework.api("PUT", "/settings", files={"assignment": ("new.toml", doubled)}))
    assert {c["student"]: c["after"] for c in outcome["changes"]} == {"s1": 20, "s2": 10, "s3": 10}
    other = doubled.replace('"modes"', '"holzer"')
    assert refused(homework.api("PUT", "/settings", files={"assignment": ("new.toml", other)})).startswith("new.toml")
    (homework.folder / "instructor-only/overrides.csv").write_text("spoilt\n", encoding="utf-8")
    assert "overrides.csv" in refused(homework.api("PUT", "/settings", files={"assignment": ("a.toml", ASSIGNMENT)}))
    assert homework.api("GET", "/settings").text == doubled


def test_changes_by_hand_are_noticed(homework):
    kept = homework.folder / "instructor-only/assignment/assignment.toml"
    kept.write_text(ASSIGNMENT.replace("points = 10", "points = 4"), encoding="utf-8")
    assert done(homework.api("GET"))["outdated"]
    assert "Mark again" in homework.page("export").text
    assert "changed since" in refused(homework.api("GET", "/feedback.zip"))
    done(homework.api("POST", "/marks"))
    assert not done(homework.api("GET"))["outdated"]
    assert homework.scores()["s1"] == 4


def test_the_instructors_gradebook_is_filled_in(homework):
    gradebook = "OrgDefinedId,HW Points Grade <Numeric MaxPoints:100>,End-of-Line Indicator\n#s1,,#\n#s2,,#\n"
    response = homework.api(
        "POST", "/export", data={"to": "brightspace", "column": "HW"}, files={"into": ("book.csv", gradebook)}
    )
    rows = list(csv.reader(io.StringIO(response.content.decode("utf-8-sig"))))
    assert [float(row[1]) for row in rows[1:]] == [100, 50]
    assert json.loads(response.headers["vibgrade-warnings"])[0].startswith("The file has no place for: s3.")
    assert f'filename="{homework.id}-brightspace.csv"' in response.headers["content-disposition"]


def test_downloads_hold_what_they_should_and_no_more(homework):
    sheets = unzipped(homework.api("GET", "/sheets.zip").content)
    assert {name.partition("/")[0] for name in sheets} == {*SCORES, "all sheets.pdf"}
    assert set(unzipped(homework.api("GET", "/feedback.zip").content)) == {"s1.html", "s2.html", "s3.html"}
    solutions = unzipped(homework.api("GET", "/solutions.zip").content)
    assert OMEGA2 in solutions["key.csv"].decode()
    assert solutions["solutions/s1.pdf"].startswith(b"%PDF")


def test_files_keep_the_names_that_tell_whose_they_are(homework):
    answers = f"problem,part,answer\np1,omega1,{OMEGA1}\np1,omega2,{OMEGA2}\n"
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("s2.csv", answers)
    done(homework.send(("s4.csv", answers), ("download.zip", stream.getvalue())))
    assert homework.scores() == {**SCORES, "s2": 10, "s4": 10}


def test_no_file_name_leads_anywhere(homework, tmp_path):
    names = [f"{tmp_path}/a.csv", f"{'../' * 9}{tmp_path}/b.csv", "..\\..\\c.csv", "..", "nul.csv", "é" * 300 + ".csv"]
    done(homework.send(*((name, f"student_id,p1.omega1\ns4,{n}\n") for n, name in enumerate(names))))
    kept = [file["name"] for file in done(homework.api("GET"))["submissions"]]
    assert kept[1:] == ["a.csv", "b.csv", "c.csv", "upload", "_nul.csv", "é" * 98 + ".csv"]
    assert not list(tmp_path.iterdir())


def test_messages_name_the_senders_files(service, homework):
    assert refused(homework.send(("my notes.txt", "hello"))).startswith("my notes.txt: ")
    again = "answers.csv", (homework.folder / "instructor-only/submissions/0001/answers.csv").read_bytes()
    assert done(homework.send(again))["warnings"][0].startswith("answers.csv was received before")
    files = {"assignment": ("week 1.toml", ASSIGNMENT.replace("chain", "chian")), "roster": ("class.csv", roster())}
    message = refused(service.client.post("/api/assignments", data={"name": "never"}, files=files))
    assert message.startswith("week 1.toml, line 5") and "chain" in message
    assert not (service.root / "never").exists()


def test_a_name_is_taken_unless_reissued(service, homework):
    files = {"assignment": ("b.toml", ASSIGNMENT.replace("[1, 1]", "[4, 4]")), "roster": ("class.csv", roster())}
    assert "already" in refused(service.client.post("/api/assignments", data={"name": homework.id}, files=files), 409)
    outcome = done(service.client.post("/api/assignments", data={"name": homework.id, "reissue": "true"}, files=files))
    assert float(done(homework.api("GET", "/key"))[0]["expected"]) == pytest.approx(float(OMEGA1) / 2, rel=1e-4)
    assert outcome["changes"] and "vibgrade-upload" not in str(outcome)


@pytest.mark.parametrize(
    ("method", "path", "request_", "status", "words"),
    [
        ("POST", "/overrides", {"json": {"student": "s9", "points": 1}}, 422, '"s9"'),
        ("POST", "/overrides", {"json": {"student": "s1", "points": 11}}, 422, "more than"),
        ("POST", "/overrides", {"json": {"student": "s1", "points": "many"}}, 422, "points"),
        ("POST", "/overrides", {"json": {"student": "s1", "point": 1}}, 422, "point"),
        ("POST", "/overrides", {"content": "{", "headers": {"Content-Type": "application/json"}}, 422, "JSON"),
        ("POST", "/submissions", {}, 422, "files"),
        ("POST", "/submissions", {"data": {"files": "answers.csv"}}, 422, "must be a file"),
        ("POST", "/submissions", {"content": "x", "headers": {"Content-Type": "multipart/form-data"}}, 400, "boundary"),
        ("POST", "/export", {"data": {"to": "canvass"}}, 422, "canvas"),
        ("POST", "/export", {"data": {"to": "canvas"}, "files": {"into": ("b.csv", b"\0\1")}}, 422, "b.csv: "),
        ("DELETE", "/submissions/9", {}, 422, "answers.csv"),
        ("DELETE", "/review/nothing", {}, 422, "no item"),
        ("GET", "-other", {}, 404, "no such assignment"),
        ("GET", "/nothing", {}, 404, "nothing at this address"),
    ],
)
def test_bad_input_is_explained(homework, method, path, request_, status, words):
    assert words in refused(homework.api(method, path, **request_), status)
    assert homework.scores() == SCORES


def test_the_list_finds_nested_folders_and_survives_a_damaged_one(service, homework):
    shutil.copytree(homework.folder, homework.folder / "week 2/issued")
    (homework.folder / "instructor-only/variants.json").write_text("{", encoding="utf-8")
    listed = {entry["id"]: entry for entry in done(service.client.get("/api/assignments"))}
    assert listed[homework.id]["error"].startswith(f"{homework.id}/instructor-only/variants.json: it is damaged")
    nested = homework._replace(id=f"{homework.id}:week 2:issued")
    assert (listed[nested.id]["marked"], listed[nested.id]["mean"]) == (3, pytest.approx(20 / 3))
    assert nested.scores() == SCORES
    assert "cannot be read" in service.client.get("/").text


def test_the_manual_lists_exactly_the_described_routes(service):
    paths = done(service.client.get("/openapi.json"))["paths"]
    described = {(method.upper(), path) for path, methods in paths.items() for method in methods}
    manual = (Path(__file__).parents[2] / "docs/service.md").read_text(encoding="utf-8")
    listed = re.findall(r"^\| `([A-Z]+) (\S+)`", manual, re.MULTILINE)
    assert {(method, path.replace("…", "/api/assignments/{id}")) for method, path in listed} == described
