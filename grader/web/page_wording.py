"""Messages name the command line's commands and options. On a page they name its tabs, fields and buttons."""

import re

_ON_A_PAGE = (
    (r"^--to:", "Export:"),
    (r"^--into:", "Your own gradebook:"),
    (r"^--column:", "Column to fill in:"),
    (r" \(--(?:maximum|into)\)", ""),
    (r"set lms_maximum in the assignment file", "set lms_maximum under Settings"),
    (r"^--maximum:", "Maximum:"),
    (r"Run `vibgrade grade` on the submissions", "Drop in the submissions under Marking"),
    (r"Run `vibgrade grade` on it again first", "Press Mark again first"),
    (r"Run `vibgrade grade` on it again", "Under Marking, press Write the report and feedback"),
    (r"To mark by it, add --assignment .* to `vibgrade grade`", "To mark by it, paste its text under Settings"),
    (r"Remove it with `vibgrade withdraw`", "Withdraw it under Marking"),
    (r"`vibgrade withdraw` removes them", "Withdraw them under Marking"),
    (r"run `vibgrade key` again", "download them again"),
    (r"List the items with `vibgrade review`", "A colleague may have dealt with it"),
    (r"issue new sheets with `vibgrade generate`", "make the assignment again under its name, and tick Reissue"),
    (r"use another --out, or add --reissue", "choose another folder name, or tick Reissue"),
    (r"Give --out another name", "Choose another folder name"),
    (r"`vibgrade solve` shows them", "They are in the problem below"),
    (r"Make it with `vibgrade templates`", "Leave the line out: templates cannot be uploaded"),
)


def on_a_page(message: str) -> str:
    for pattern, words in _ON_A_PAGE:
        message = re.sub(pattern, words, message)
    return message
