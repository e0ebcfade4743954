"""From a file to bytes, and from bytes to text."""

import codecs
import os
import re
import sys

from exactvote.runtime import limits
from exactvote.runtime.errors import InputError, LimitError, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LATIN = ["cp1252", "cp1250", "cp1254", "cp1257"]
_OTHER = ["cp1251", "cp1253", "cp1255", "cp1256", "gbk", "cp932", "cp949", "cp950"]


def read_bytes(path: str | os.PathLike[str], source: str) -> bytes:
    """The content of a file, or of standard input for "-"."""
    try:
        if path == "-":
            return check_length(sys.stdin.buffer.read(limits.FILE_BYTES + 1), source)
        with open(os.path.expanduser(path), "rb") as file:
            return check_length(file.read(limits.FILE_BYTES + 1), source)
    except (OSError, ValueError, AttributeError) as error:
        raise InputError(f"cannot read {source}: {getattr(error, 'strerror', None) or error}") from None


def check_length(data: bytes, source: str) -> bytes:
    if len(data) > limits.FILE_BYTES:
        raise LimitError(f"{source} is larger than {limits.FILE_BYTES // 10**6} MB, which is the limit")
    return data


def decode(data: bytes, encoding: str | None, source: str) -> tuple[str, list[str]]:
    """The text, and a note if its encoding had to be guessed. A wrong guess can only garble names."""
    encoding = encoding or _marked(data)
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"unknown encoding {quoted(str(encoding))}") from None
    except ValueError as error:
        if encoding:
            raise InputError(f"{source} is not {encoding} text ({error}); give --encoding") from None
        _refuse_binary(data.decode("latin-1"), source)
        text, encoding = _legacy(data)
        return text, [f"{source} is not UTF-8 and was read as {encoding}; if names look wrong, give --encoding"]
    _refuse_binary(text, source)
    return text.lstrip("\ufeff"), []


def _marked(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:4000:2].count(0), data[1:4000:2].count(0)
    if max(even, odd) > min(len(data), 4000) // 6 and min(even, odd) * 10 < max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _refuse_binary(text: str, source: str) -> None:
    start = text[:2000]
    if len(re.findall(r"[\x01-\x08\x0e-\x19]", start)) > 2 + len(start) // 50 or start.startswith("%PDF"):
        raise InputError(f"{source} is not a text file; save it as CSV, xlsx or JSON")


def _legacy(data: bytes) -> tuple[str, str]:
    from charset_normalizer import from_bytes

    mixed = data.decode("utf-8", "surrogateescape")
    stray = re.compile("[\udc80-\udcff]")
    if 2 * len(stray.findall(mixed)) < len(re.findall("[\x80-\ud7ff]", mixed)):
        return stray.sub(
            lambda byte: bytes([ord(byte[0]) & 255]).decode("cp1252", "replace"), mixed
        ), "UTF-8 with cp1252"
    # Only the words with other than ASCII letters tell code pages apart; in Latin scripts those are a few.
    words = [
        word for word in re.findall(rb"[A-Za-z\x80-\xff]+", data[:200_000]) if not word.isascii() and word != b"\xa0"
    ]
    sample = b" ".join(words)
    latin = 2 * sum(byte >= 0x80 for byte in sample) <= len(sample) + 1
    matches = list(from_bytes(sample * 4, cp_isolation=_LATIN if latin else _OTHER)) if words else []
    if latin:  # the most common code page, unless it makes more of a mess
        matches.sort(key=lambda match: (match.chaos, "cp1252" not in match.could_be_from_charset))
    for encoding in [*("cp1252" if "cp1252" in m.could_be_from_charset else m.encoding for m in matches), "cp1252"]:
        try:
            return data.decode(encoding), encoding
        except UnicodeDecodeError:
            continue
    return data.decode("latin-1"), "latin-1"
