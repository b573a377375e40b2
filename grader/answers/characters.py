"""Convert text pasted from Word, a PDF or a spreadsheet to keyboard characters."""

import re
import unicodedata

BREAK = "¦"
"""An inserted word boundary that is not a space: √2 becomes sqrt¦2."""

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱᵀᵗᐟ"
_LOWERED = str.maketrans(_RAISED, "0123456789+-()niTt/")
_SUPERSCRIPT = re.compile(rf"\^?([{_RAISED}]+(?:[.·˙⋅][{_RAISED}]+)?)")
_SUBSCRIPT = re.compile("_?([₀-₉ₐ-ₜᵢ-ᵥ]+)")
_VULGAR = re.compile("(?:(?<![0-9.,])([0-9]{1,9}) ?)?([¼-¾⅐-⅞])")
_TYPESET_FRACTION = re.compile("([⁰¹²³⁴-⁹]{1,9})[⁄/]([₀-₉]+)")
_LOOKALIKES = {
    "-": "−﹣⁃˗➖ー─",
    "×": "✕✖⨯╳",
    "·": "⋅∙•・‧",
    "*": "∗\u2062",
    "/": "÷⁄∕⌟┘",
    "'": "‘’′ʼʹ٬",
    '"': "“”„",
    "°": "∘◦",
    "=": "≈≃≅≒≡→⇒⟹∴",
    "~": "∼",
    "^": "ˆ",
    "∠": "∡∢",
    "[": "⟨〈⎡⎢⎣⎛⎜⎝【",
    "]": "⟩〉⎤⎥⎦⎞⎟⎠】",
    "(": "〖",
    ")": "〗",
    ":": "∶",
    ".": "٫。",
    ",": "،、",
    "T": "⊤ТΤ",
    # Cyrillic and Greek letters that look like Latin ones, and calculators' signs for an exponent.
    "x": "хχ",
    "X": "ХΧ",
    "e": "еᴇ⏨",
    "E": "ЕΕ",
    "k": "кκ",
    "K": "КΚ",
    "m": "м",
    "M": "МΜ",
    "N": "Ν",
    "H": "Η",
    "c": "с",
    "a": "а",
    "o": "оο",
    "i": "іı",
    "j": "јȷ",
    "w": "ѡɷ⍵",
    "\n": "\r\v\f\x85\u2028\u2029",
    "": "■█`" + BREAK,
    "inf": "∞",
    f"{BREAK}sqrt{BREAK}": "√",
    f"{BREAK}pi{BREAK}": "π",
}
_KEYBOARD = str.maketrans({sign: plain for plain, signs in _LOOKALIKES.items() for sign in signs})
_UNUSUAL = re.compile(r"[^ -~\t\n°∠±×·" + BREAK + "]")
_BEFORE_FOLDING = str.maketrans({"º": "°", "˚": "°", "´": "'", "˜": "~", "ᵒ": "°"})
_RAISED_MINUS = re.compile(
    r"(?:(?<![\w)^⁽])|(?<=[0-9][eEᴇ]))[⁻¯](?=[0-9.])"
)  # a calculator's sign of a negative number
_PRECISION_MARK = re.compile(r"(?<=[\d.])`[\d.]+")  # Mathematica's
_CYRILLIC_UNITS = {"рад": "rad", "град": "deg", "Гц": "Hz", "кг": "kg", "Н": "N", "кН": "kN", "Дж": "J", "сек": "s"}
_CYRILLIC_UNIT = re.compile(rf"(?<![а-яА-Я])(?:{'|'.join(_CYRILLIC_UNITS)})(?![а-яА-Я])|(?<=[дНг]/)с|(?<=Н[·*])с")


def keyboard_text(text: str) -> str:
    """Replace lookalikes, superscripts and Greek letters. × and · stay, as `ambiguity` treats them unlike *."""
    if "`" in text:
        text = _PRECISION_MARK.sub("", text)
    if not text.isascii():
        text = _RAISED_MINUS.sub("-", text.translate(_BEFORE_FOLDING))
        text = _CYRILLIC_UNIT.sub(lambda m: _CYRILLIC_UNITS.get(m[0], "s"), text)
        text = _TYPESET_FRACTION.sub(lambda m: unicodedata.normalize("NFKC", f"({m[1]}/{m[2]})"), text)
        text = _SUPERSCRIPT.sub(_power, text)
        text = _SUBSCRIPT.sub(r"_\1", text)
        text = _VULGAR.sub(lambda m: f"({m[1]}+{m[2]})" if m[1] else f"({m[2]})", text)
        text = unicodedata.normalize("NFKC", text)
    elif "`" not in text and not _UNUSUAL.search(text):
        return text
    return _UNUSUAL.sub(_spelled, text.translate(_KEYBOARD))


def _power(match: re.Match[str]) -> str:
    return "^(" + re.sub("[·˙⋅]", ".", match[1].translate(_LOWERED)) + ")"


def _spelled(match: re.Match[str]) -> str:
    character = match[0]
    category = unicodedata.category(character)
    if category in ("Cf", "Cc") or "\ufe00" <= character <= "\ufe0f":
        return ""
    if category == "Pd":
        return "-"
    if category == "Nd":
        return str(unicodedata.digit(character))
    greek = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, ""))
    if greek:
        name = greek[2].lower().replace("lamda", "lambda")
        return name if greek[1] == "SMALL" else name.title()
    return character
