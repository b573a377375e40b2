import re
import shutil

import pytest

from tests.web.running import ASSIGNMENT, SCORES, done, refused, roster

OVERRIDE = {"student": "s1", "points": "1"}


def test_every_address_needs_the_token(service, homework):
    paths = done(service.client.get("/openapi.json"))["paths"]
    routes = [(m, re.sub(r"{\w+}", homework.id, path)) for path, methods in paths.items() for m in methods]
    pages = ["/", "/bank", "/new", "/check", "/site.js", "/openapi.json", "/nothing"]
    routes += [("GET", page) for page in (*pages, f"/assignments/{homework.id}/results/report.html")]
    with service.bare() as stranger:
        for method, path in routes:
            assert stranger.request(method, path).status_code == 401, path
        for wrong in (service.token[:-1], "", "é"):
            response = stranger.get(
                "/", params={"token": wrong}, headers={"Authorization": f"Bearer x{wrong}".encode()}
            )
            assert response.status_code == 401 and "set-cookie" not in response.headers
    assert [service.client.get(page).status_code for page in ("/docs", "/redoc")] == [404, 404]


def test_the_link_leaves_a_cookie_for_this_port(service):
    with service.bare() as browser:
        cookie = browser.get(service.link).headers["set-cookie"]
        assert cookie.startswith(f"vibgrade-{service.url.rpartition(':')[2]}=")
        assert "HttpOnly" in cookie and "SameSite=Lax" in cookie
        assert browser.get("/api/assignments").is_success


@pytest.mark.parametrize(
    ("host", "status"),
    [
        ("localhost:9", 200),
        ("[::1]", 200),
        ("Marks.example", 200),
        ("other.example", 403),
        ("localhost.other.example", 403),
        ("localhost@other.example", 403),
        ("", 403),
    ],
)
def test_foreign_host_headers_are_refused(service, host, status):
    assert service.client.get("/site.js", headers={"Host": host}).status_code == status


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "https://other.example"},
        {"Origin": "http://127.0.0.1:9"},
        {"Origin": "null"},
        {"Referer": "http://127.0.0.1:9/page"},
        {"Sec-Fetch-Site": "same-site"},
        {"Sec-Fetch-Site": "cross-site"},
    ],
)
def test_posts_from_another_origin_are_refused(service, homework, headers):
    with service.bare() as browser:
        browser.get(service.link)
        assert browser.post(f"/assignments/{homework.id}/override", data=OVERRIDE, headers=headers).status_code == 403
    assert homework.scores() == SCORES


def test_uploads_are_limited_whether_or_not_they_declare_their_size(homework):
    assert "limit of 2 MB" in refused(homework.send(("large.csv", b"x" * 2_000_001)), 413)
    head = b'--b\r\nContent-Disposition: form-data; name="files"; filename="large.csv"\r\n\r\n'
    chunks = iter([head, *[b"x" * 100_000] * 21, b"\r\n--b--\r\n"])
    kind = {"Content-Type": "multipart/form-data; boundary=b"}
    assert "limit of 2 MB" in refused(homework.api("POST", "/submissions", content=chunks, headers=kind), 413)
    refused(homework.api("POST", "/overrides", json={"student": "s" * 1_000_001}), 413)


@pytest.mark.parametrize("name", ["../out", "a/b", "a\\b", "..", ".hidden", "a:b", "instructor-only", "x" * 300, "a\0"])
def test_a_new_name_is_one_plain_folder(service, name):
    files = {"assignment": ("a.toml", ASSIGNMENT), "roster": ("r.csv", roster())}
    assert "cannot name a folder" in refused(service.client.post("/api/assignments", data={"name": name}, files=files))


def test_stored_files_are_served_from_their_own_folders_only(homework):
    assert homework.page("for-students/s1/s1.pdf").content.startswith(b"%PDF")
    policy = homework.page("results/report.html").headers["content-security-policy"]
    assert policy.startswith("sandbox") and "allow-same-origin" not in policy
    variants = homework.folder / "instructor-only/variants.json"
    for name in ("%2e%2e/variants.json", "..%2fvariants.json", variants, "%00", "feedback", "x" * 999):
        assert homework.page(f"results/{name}").status_code == 404, name


def test_links_out_of_the_folder_are_never_followed(service, homework, tmp_path):
    outside = shutil.copytree(homework.folder, tmp_path / "outside")
    (homework.folder / "linked").symlink_to(outside)
    assert not [entry for entry in done(service.client.get("/api/assignments")) if "linked" in entry["id"]]
    for id in (f"{homework.id}:linked", f"..:{tmp_path.name}:outside", "%2e%2e"):
        refused(service.client.get(f"/api/assignments/{id}"), 404)

    (tmp_path / "private.txt").write_text("private", encoding="utf-8")
    (homework.folder / "for-students/s1/extra.txt").symlink_to(tmp_path / "private.txt")
    assert "link" in refused(homework.api("GET", "/sheets.zip"))
    assert homework.page("for-students/s1/extra.txt").status_code == 422

    (service.root / "elsewhere").symlink_to(tmp_path)
    files = {"assignment": ("a.toml", ASSIGNMENT), "roster": ("r.csv", roster())}
    assert "link" in refused(service.client.post("/api/assignments", data={"name": "elsewhere"}, files=files))


def test_an_assignment_file_can_name_no_file_elsewhere(service):
    source = ASSIGNMENT.replace("points", 'picture = "../2/r.csv"\npoints')
    assert "not within" in refused(service.client.post("/api/solve", files={"assignment": ("a.toml", source)}))
