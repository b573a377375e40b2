"""What a lecturer does with a page in a real browser."""

import re

from playwright.sync_api import expect

TIMEOUT = 60_000
_FILE_OR_COMMAND = re.compile(
    r"toml|\[\[?problem|^\w+ = [\"\[{]|vibgrade (?:generate|grade|course|export|override|review|audit|serve)"
    r"|(?<!\S)--[a-z]|\b[a-z]+_(?:maximum|penalty|answers)\b",
    re.IGNORECASE | re.MULTILINE,
)
_VISIBLE_TEXT = """() => [document.body.innerText, ...[...document.querySelectorAll("textarea")]
    .filter((box) => box.checkVisibility()).map((box) => box.value)].join("\\n")"""


class Lecturer:
    """Finds each control by the words on it, and reads each page for TOML or a command before leaving it."""

    def __init__(self, page):
        self.page = page
        page.set_default_timeout(TIMEOUT)

    def read(self):
        self.page.wait_for_load_state()
        text = self.page.evaluate(_VISIBLE_TEXT)
        assert not _FILE_OR_COMMAND.findall(text), self.page.url
        return text

    def _use(self, role, name):
        control = self.page.get_by_role(role, name=name, exact=True).first
        control.wait_for()
        self.read()
        control.click()

    def follow(self, *links):
        for link in links:
            with self.page.expect_navigation():
                self._use("link", link)

    def press(self, *buttons):
        for button in buttons:
            with self.page.expect_navigation():
                self._use("button", button)

    def unfold(self, heading):
        self.page.locator("summary", has_text=heading).click()

    def fill(self, boxes):
        for label, text in boxes.items():
            self.page.get_by_role("textbox", name=re.compile(f"^{re.escape(label)}")).fill(str(text))

    def choose_file(self, label, text):
        self.page.get_by_label(label).set_input_files(
            {"name": "table.csv", "mimeType": "text/csv", "buffer": text.encode()}
        )

    def download(self, button):
        with self.page.expect_download() as download:
            self._use("button", button)
        return download.value.path().read_bytes()

    def is_told(self, words):
        expect(self.page.locator(".notice[role=status]")).to_contain_text(words, timeout=TIMEOUT)
        self.read()

    def sees(self, words):
        expect(self.page.get_by_role("main")).to_contain_text(words, timeout=TIMEOUT)
