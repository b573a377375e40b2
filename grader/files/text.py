"""Decode text files, detecting their encoding."""

import codecs
import re
import unicodedata
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from grader.errors import InputError
from grader.files.limits import read_bytes

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_LATIN_PAGES = ("cp1252", "mac_roman", "cp1250", "cp850")
_OTHER_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "big5"]
_COMMON_LETTERS = "áàâäãåæçéèêëíîïñóôöõøúüßłśżźćńąęčřšžěőű"
_COMMON_SIGNS = "°²³·×÷±µ½¼¾–—‘’“”€£\xa0πΩ√"
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
IMAGE_STARTS = rb"\xff\xd8\xff|\x89PNG|GIF8[79]a|II\*\0|MM\0\*|RIFF.{4}WEBP"  # JPEG, PNG, GIF, TIFF and WebP
# Also HEIC and video, gzip, 7z, RAR and MATLAB. Their first kilobytes may be plain text.
_BINARY = re.compile(IMAGE_STARTS + rb"|\0\0\0.ftyp|\x1f\x8b|7z\xbc\xaf|Rar!\x1a|MATLAB \d\.\d MAT", re.DOTALL)
_STRAY_BYTE = re.compile(r"[\udc80-\udcff]")
_SAMPLE = 200_000


@dataclass(frozen=True, slots=True)
class Decoded:
    text: str
    encoding: str
    mark: bytes = b""
    """The byte-order mark, which is not part of `text`."""

    @property
    def guessed(self) -> bool:
        return not self.encoding.startswith("utf")


def read_text(path: Path) -> str:
    """The file's text, with every line ending as a line feed."""
    return re.sub(r"\r+\n|\r", "\n", decode(read_bytes(path), str(path)).text)


def encoding_warnings(path: Path) -> list[str]:
    """A warning if the file's code page has to be guessed."""
    with suppress(InputError):  # whatever reads the file reports that
        if (decoded := decode(read_bytes(path), str(path))).guessed:
            return [f"{path}: read as {decoded.encoding}. If its letters look wrong, save it as UTF-8."]
    return []


def decode(data: bytes, name: str) -> Decoded:
    if _BINARY.match(data):
        raise _not_text(name)
    mark, encoding = next(((m, e) for m, e in _MARKS if data.startswith(m)), (b"", unmarked_unicode(data)))
    body = data[len(mark) :]
    try:
        text = body.decode(encoding)
    except UnicodeDecodeError as error:
        if mark:
            cause = f"it is marked as {encoding}, but is damaged at byte {error.start + len(mark)}"
            raise InputError(name, cause, "Save it again as UTF-8.") from error
        _check_is_text(body[:4096].decode("latin-1"), name)  # guessing a code page is slow
        text = body.decode("utf-8", errors="surrogateescape")
        stray = len(_STRAY_BYTE.findall(text))
        if len(text) - len(text.encode("ascii", errors="ignore")) >= 3 * stray:
            # UTF-8 into which another program has put a few bytes of its own.
            encoding = "utf-8"
            text = _STRAY_BYTE.sub(lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252", "replace"), text)
        else:
            encoding = _code_page(body)
            text = body.decode(encoding, errors="replace")
    _check_is_text(text[:4096], name)
    return Decoded(text, encoding, mark)


def _check_is_text(start: str, name: str) -> None:
    if len(_CONTROL.findall(head := start.rstrip("\0"))) > 1 + len(head) // 50:
        raise _not_text(name)


def _not_text(name: str) -> InputError:
    return InputError(name, "it is neither text nor a spreadsheet", "Save it as UTF-8 text, CSV or XLSX.")


def unmarked_unicode(data: bytes) -> str:
    """The Unicode encoding to try where there is no byte-order mark. UTF-16 shows by its zero bytes."""
    head = data[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if abs(even - odd) > len(head) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def _code_page(data: bytes) -> str:
    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())[:_SAMPLE]
    runs = re.findall(rb"[\x80-\xff]+", sample)
    # Other scripts fill whole words with high bytes; accents and signs come in ones and twos.
    if 2 * sum(len(run) for run in runs if len(run) > 2) > sum(map(len, runs)):
        from charset_normalizer import from_bytes

        if best := from_bytes(sample, cp_isolation=_OTHER_PAGES).best():
            return best.encoding
    # A statistical guess fails on a few accented names, so each character is judged by its neighbours.
    return max(_LATIN_PAGES, key=lambda page: _plausibility(sample.decode(page, errors="replace")))


def _plausibility(text: str) -> int:
    score = 0
    for found in re.finditer(r"[^\x00-\x7f]", text):
        at, character = found.start(), found[0]
        before, after = text[at - 1 : at], text[at + 1 : at + 2]
        if character == "·" and text.endswith(("kg", "N", "lb"), 0, at):
            score += 3
        elif character in _COMMON_SIGNS:
            inside_word = before.isalpha() and after.isalpha() and character not in "’·\xa0"
            ends_word = text[max(at - 3, 0) : at].isalpha() and character in "³½¼¾±µ"
            opens_late = before.isalpha() and character in "‘“"
            score += -1 if inside_word or ends_word or opens_late else 2
        elif character == "\ufffd":
            score -= 10
        elif unicodedata.category(character) in ("Ll", "Lu"):
            if (character.isupper() and before.islower()) or not (before.isalpha() or after.isalpha()):
                score -= 2
            elif character.islower() and not before.isalpha():
                score += 1
            else:
                score += 2 if character.lower() in _COMMON_LETTERS else 1
        else:
            score -= 2
    return score
