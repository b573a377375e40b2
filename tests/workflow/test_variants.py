import io
import json
import zipfile

import pytest

from tests.workflow.classroom import LONG, PROBLEM, Classroom, edit, read_rows, refusal, run, snapshot

OTHER = '[[problem]]\nid = "p0"\nsystem = "chain"\ntask = "equations"\n'
THREE_TASKS = "".join(f'[[problem]]\nsystem = "chain"\ntask = "{t}"\n' for t in ("equations", "modes", "holzer"))


def test_variant_depends_on_seed_student_and_problem_alone(issued, tmp_path):
    other = Classroom(tmp_path / "other").issue('course = "Another"', OTHER + PROBLEM, ids=("new", "S3", "s1"))
    assert other.givens()["s1"] == issued.givens()["s1"] != issued.givens()["s2"]
    assert other.givens()["S3"] == issued.givens()["s3"]
    renamed = Classroom(tmp_path / "renamed").issue("", PROBLEM.replace("p1", "q"))
    assert renamed.givens("q")["s1"] != issued.givens()["s1"]


def test_solve_shows_the_variant_that_a_student_is_issued(issued):
    rows = json.loads(run("solve", issued.file, "--student", "s2", "--json").out)
    assert [float(row["expected"]) for row in rows] == pytest.approx(issued.frequencies("s2"), rel=1e-5)


def test_late_student_changes_nobody_else(issued):
    before = snapshot(issued.root / "for-students")
    issued.enrol("s4")
    outcome = issued.generate()
    after = snapshot(issued.root / "for-students")
    assert "4 students, 1 of them new" in outcome.out and "leaves out 3" in outcome.err
    assert before.items() <= after.items()
    assert after.keys() - before.keys() == {"s4/s4-answers.csv", "s4/s4-answers.xlsx"}


def test_added_problem_changes_no_variant(issued):
    before = issued.givens()
    edit(issued.file, "[[problem]]", OTHER + "[[problem]]")
    assert "hand them out again" in issued.generate().err
    assert issued.givens() == before and len(issued.givens("p0")) == 3


@pytest.mark.parametrize(
    ("later", "ids"),
    [
        ("student_id,name\n123,Alpha Sample\n", ["00123"]),
        ("Email,Name\nalpha@example.edu,Sample Alpha\n", ["00123"]),
        ("Username,Email\nalpha,alpha@example.edu\n", ["00123"]),
        ("student_id,name\n123,Beta Sample\n", ["00123", "123"]),
        ("student_id\n00123\n123\n", ["00123", "123"]),
    ],
)
def test_student_under_another_id_keeps_their_sheet(room, later, ids):
    room.issue(roster="student_id,name,email\n00123,Alpha Sample,alpha@example.edu\n")
    room.write("roster.csv", later)
    assert ("under another id" in room.generate().err) == (len(ids) == 1)
    assert list(room.givens()) == ids


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("unguessable-seed", "another", "other givens for 3 of 3 students, such as s1's masses"),
        ("points = 10", "ranges.masses = [20, 30]", "other givens for 3 of 3"),
        ('"modes"', '"holzer"', "from chain, modes, numbers, SI to chain, holzer"),
        ("points = 10", 'units = "US"', "to chain, modes, numbers, US"),
        ('"p1"', '"q1"', "problem p1 would be removed"),
    ],
)
def test_issued_variant_changes_only_with_reissue(issued, old, new, said):
    before = snapshot(issued.root)
    edit(issued.file, old, new)
    message = refusal(*issued.generating)
    assert said in message and "--reissue" in message
    assert snapshot(issued.root) == before
    assert said in issued.generate("--reissue").out
    [replaced] = issued.private.glob("variants-replaced-*.json")
    assert replaced.read_bytes() == before["instructor-only/variants.json"]


def test_reissue_leaves_no_outdated_sheet(issued):
    sheet = issued.write("issued/for-students/s1/s1.pdf", "printed earlier")
    issued.generate()
    assert sheet.exists()
    edit(issued.file, "unguessable-seed", "another")
    issued.generate("--reissue")
    assert not sheet.exists()


def test_reissue_points_out_what_it_outdates(marked):
    run("key", marked.root, "--format", "none")
    assert marked.generate().err == ""
    edit(marked.file, "unguessable-seed", "another")
    warnings = marked.generate("--reissue").err
    assert "keys in" in warnings and "answers already received" in warnings


def store(room, **givens):
    path = room.private / "variants.json"
    stored = json.loads(path.read_bytes())
    variant = stored["students"][0]["variants"]["p1"]
    variant["givens"] = {name: value for name, value in (variant["givens"] | givens).items() if value is not None}
    path.write_text(json.dumps(stored), encoding="utf-8")


def test_marking_follows_the_stored_givens(issued):
    store(issued, masses=[1, 1], springs=[[0, 1, 100], [1, 2, 100]])
    issued.generate()
    issued.file.unlink()
    issued.send("a.csv", ("s1", "5*(sqrt(5) - 1)", "5*(sqrt(5) + 1)"))
    assert issued.scores()["s1"] == 10


@pytest.mark.parametrize(
    "givens",
    [
        {"masses": None},
        {"springs": None},
        {"masses": [1]},
        {"masses": [1, -1]},
        {"masses": "heavy"},
        {"springs": [[0, 7, 1]]},
        {"springs": []},
        {"colour": 1},
    ],
    ids=str,
)
def test_damaged_givens_are_named(issued, givens):
    answers = issued.write("a.csv", [LONG, ("s1", "p1", "omega1", "1")])
    store(issued, **givens)
    for command in ((*issued.grading, answers), ("key", issued.root, "--json"), issued.generating):
        assert "variants.json" in refusal(*command)


@pytest.mark.parametrize(
    ("old", "new", "said"), [('"version": ', '"version": 9', "later release"), ('"students"', "", "damaged")]
)
def test_unusable_variants_file(issued, old, new, said):
    edit(issued.private / "variants.json", old, new)
    assert said in refusal(*issued.grading)


def test_no_student_file_holds_the_seed_or_an_answer(issued):
    issued.generate("--format", "html")
    files = snapshot(issued.root / "for-students")
    assert len(files) == 9
    for name, data in files.items():
        if name.endswith(".xlsx"):
            with zipfile.ZipFile(io.BytesIO(data)) as book:
                data = b"".join(map(book.read, book.namelist()))
        assert b"unguessable" not in data
        assert not any(answer.encode() in data for answer in issued.right(name[:2]))
    blank = read_rows(issued.root / "for-students/s1/s1-answers.csv")
    assert [tuple(row.values())[:4] for row in blank] == [("s1", "p1", "omega1", ""), ("s1", "p1", "omega2", "")]


def test_own_key_scores_all_and_a_neighbours_almost_nothing(room):
    ids = [f"s{n}" for n in range(6)]
    room.issue("", THREE_TASKS, ids)
    assert all(len(set(map(str, room.givens(problem).values()))) == 6 for problem in ("p1", "p2", "p3"))
    run("key", room.root, "--format", "none")
    key = room.private / "keys" / "key.csv"
    room.grade(key)
    assert set(room.scores().values()) == {30}
    neighbour = dict(zip(ids, ids[1:] + ids[:1], strict=True))
    copied = [(neighbour[row["student_id"]], row["problem"], row["part"], row["answer"]) for row in read_rows(key)]
    room.send("copied.csv", *copied, header=LONG)
    assert sum(room.scores().values()) < 0.05 * 30 * 6
    assert {item["student"] for item in room.review() if item["kind"] == "other-variant"} == set(ids)


def test_one_worker_and_two_give_the_same(tmp_path):
    outputs = []
    for workers in (1, 2):
        room = Classroom(tmp_path / str(workers)).prepare(ids=[f"s{n}" for n in range(8)])
        room.generate("--workers", workers)
        run("simulate", room.root, "--out", room.home / "made-up.csv")
        printed = room.grade(room.home / "made-up.csv", "--json", "--workers", workers).out
        (room.private / "mail-merge.csv").unlink()  # it holds the folder's path
        outputs.append((printed, snapshot(room.home)))
    assert outputs[0] == outputs[1]


def test_students_who_share_a_variant_are_reported(room):
    room.prepare("", PROBLEM + 'values = "symbols"\n', ids=[f"s{n}" for n in range(9)])
    assert "only the structure can vary" in room.generate().err


def test_odd_ids_and_names_stay_harmless(room):
    ids = ["../x", "..", "CON", "a/b", "a\\b", "/abs", "nul.txt", "=1+1", "-5x", "Ünï", "x" * 300, "a_b", "A.b"]
    room.issue(roster=[("student_id", "name"), *((id, "=SUM(1)\x1b[2J") for id in ids)])
    assert sorted(path.name for path in room.home.iterdir()) == ["hw.toml", "issued", "roster.csv"]
    folders = {path.name.casefold() for path in (room.root / "for-students").iterdir()}
    assert len(folders) == len(ids) and folders.isdisjoint({"con", "nul.txt"})
    room.grade(room.root / "for-students")
    assert list(room.scores().values()) == [0] * len(ids)
    assert "\x1b" not in room.send("all.csv", *((id, *room.right(id)) for id in ids)).out
    room.override("=1+1", "--points", "9", "--comment", "@see me")
    run("grade", room.root)
    assert {path.stem.casefold() for path in (room.results / "feedback").iterdir()} == folders
    assert sorted(room.scores().values()) == [9] + [10] * (len(ids) - 1)
    run("key", room.root, "--format", "none")
    for lms in ("canvas", "moodle", "brightspace", "blackboard"):
        run("export", room.root, "--to", lms)
    written = [path for path in room.root.rglob("*.csv") if "submissions" not in path.parts]
    cells = [cell for path in written for row in read_rows(path) for cell in row.values()]
    assert "'=1+1" in cells and not [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))]
