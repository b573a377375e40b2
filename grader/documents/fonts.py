"""Which characters the bundled fonts lack, and which the computer's own lack too."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from functools import cache

import typst

_UNUSUAL = re.compile(r"[^\0-\u017f]")
"""The bundled text font has all of Latin-1 and Latin Extended-A."""
_FAULTY_LINE = re.compile(r"could not be displayed.*\n.*\.typ:(\d+):")
_FONT_NAMES = {"Cjk": "CJK", "Hiragana": "CJK", "Katakana": "CJK", "Hangul": "CJK"}
_printable: dict[tuple[str, bool], bool] = {}


@cache
def fonts(system: bool) -> typst.Fonts:
    """Scanning the system's fonts takes as long as several sheets, and makes a PDF depend on the computer."""
    return typst.Fonts(include_system_fonts=system)


def needs_system_fonts(text: str) -> bool:
    return not text.isascii() and bool(_lacking(_UNUSUAL.findall(text), system=False))


def missing_characters(texts: Iterable[str]) -> list[str]:
    """One warning for each script that no font can print."""
    unusual = [character for text in texts for character in _UNUSUAL.findall(text)]
    scripts = defaultdict(list)
    for character in _lacking(_lacking(unusual, system=False), system=True):
        first_word = unicodedata.name(character, "").partition(" ")[0].title()
        is_letter = first_word and unicodedata.category(character)[0] in "LM"
        scripts[_FONT_NAMES.get(first_word, first_word) if is_letter else "Symbols"].append(character)
    return [
        f"No font on this computer has the {script} characters {' '.join(characters[:8])}, so PDFs show boxes in "
        f"their place. Install a font for them, such as Noto Sans {script}."
        for script, characters in scripts.items()
    ]


def _lacking(characters: Iterable[str], system: bool) -> list[str]:
    """Typst draws a box for a missing glyph without a warning, but names each one if it is asked for PDF/A."""
    visible = sorted(character for character in set(characters) if character.isprintable())
    if new := [character for character in visible if (character, system) not in _printable]:
        source = "\n\n".join(new)  # markup is all ASCII, so these are safe as they are
        faulty = set()
        try:
            typst.Compiler(source.encode(), font_paths=fonts(system)).compile(pdf_standards="a-2b", timestamp=0)
        except typst.TypstError as error:
            faulty = {int(line) // 2 for line in _FAULTY_LINE.findall(error.diagnostic)}
        _printable.update({(character, system): n not in faulty for n, character in enumerate(new)})
    return [character for character in visible if not _printable[character, system]]
