from tests.workflow.classroom import edit


def test_the_lecturer_is_told_why_a_problem_cannot_be_practised(homework):
    kept = homework.folder / "instructor-only" / "assignment" / "assignment.toml"
    address = f"/assignments/{homework.id}/practice"
    assert "Practice is off" in homework.client.get(address).text
    edit(kept, "title =", "practice = true\ntitle =")
    assert f'href="{address}"' in homework.client.get(f"/assignments/{homework.id}/").text
    page = homework.client.get(address).text
    assert all(words in page for words in ("cannot be offered", "Pin fewer givens", "Nobody has practised"))
