"""File names made from users' text."""

import hashlib
import re
import unicodedata

_ORDINARY = re.compile(r"[a-z0-9](?:[a-z0-9_.@-]{0,62}[a-z0-9])?")
_WINDOWS_DEVICE = re.compile(r"(?:con|prn|aux|nul|com[0-9]|lpt[0-9])(?:\.|$)")


def safe_name(id: str) -> str:
    """The id itself if it is in lower case and plain; otherwise its plain letters, `~` and a hash of it.

    Different ids get names that differ on every file system, whatever it makes of case or accents.
    """
    if _ORDINARY.fullmatch(id) and not _WINDOWS_DEVICE.match(id):
        return id
    letters = unicodedata.normalize("NFKD", id).encode("ascii", errors="ignore").decode("ascii")
    stem = re.sub(r"[^A-Za-z0-9]+", "_", letters).strip("_")[:40] or "id"
    return f"{stem}~{hashlib.sha256(id.encode('utf-8', errors='surrogatepass')).hexdigest()[:12]}"
