"""What a student typed into the LMS's text box, in place of a file or beside one."""

import html
import re

from grader.files.text import decode

_RECEIPT = re.compile(r"_attempt_\d{4}(?:-\d\d){5}\.txt$")
_ONLINE_TEXT = re.compile(r"_assignsubmission_onlinetext[_/]+onlinetext\.html$")
_SECTION = re.compile(r"^[^\s:][^\n:]{0,40}: *$", re.MULTILINE)
_FILE_LIST = re.compile(r"_attempt_\d{4}(?:-\d\d){5}_|^\t.*: ", re.MULTILINE)
_PLACEHOLDER = re.compile(r"There (?:is|are) no student (?:submission text|comments).*|No files were attached.*")


def typed_text(name: str, data: bytes) -> str | None:
    """The text typed into Blackboard's receipt or Moodle's online text. None for any other file."""
    receipt = _RECEIPT.search(name)
    if not receipt and not _ONLINE_TEXT.search(name):
        return None
    text = "\n".join(decode(data, name).text.splitlines())
    if receipt:
        # In every language: the particulars, then the text box, the comments and the files, each under a heading.
        sections = _SECTION.split(text)[1:]
        if sections and _FILE_LIST.search(sections[-1]):
            sections.pop()
        text = _PLACEHOLDER.sub("", "\n".join(sections))
    text = re.sub(r"(?i)<br ?/?>|</(?:p|div|li|tr)>", "\n", text)
    return html.unescape(re.sub(r"<[/!]?[a-zA-Z][^<>]*>", "", text)).strip()
