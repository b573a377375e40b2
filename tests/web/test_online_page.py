from grader.workflow.online.links import student_links
from tests.web.running import settled


def test_the_online_page_puts_it_online_gives_out_links_and_releases_the_marks(service, homework):
    def press(action, **fields):
        address = f"/assignments/{homework.id}/online{action}"
        return settled(service.client, service.client.post(address, data=fields)).text

    assert "This assignment is not online" in homework.page("online").text
    assert "Put it online first" in press("/release", released="yes")
    assert "Students can answer this online" in press("", online="yes")
    page = press("/links", address="https://example.edu")
    first, *others = (link for _, link in student_links(homework.folder))
    assert first.startswith("https://example.edu/s/") and all(link in page for link in (first, *others))
    page = press("/replace", student="s1")
    assert first not in page and all(link in page for link in others)
    assert "Take the release back" in press("/release", released="yes")
    assert "Release the marks" in press("/release", released="no")
