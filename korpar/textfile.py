"""Read the lines of a text file or of standard input."""

import codecs
import gzip
import io
import lzma
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from korpar.errors import InputError

_MARK = "\ufffe"
_UNDECODED = re.compile(f"[\0{_MARK}]")
# Decoding runs ahead of the lines, so a bad byte is marked in place and reported when its line comes up.
codecs.register_error("korpar.mark", lambda error: (_MARK, getattr(error, "end", 0)))


def source_name(path: Path | None) -> str:
    return "standard input" if path is None else str(path)


def read_lines(path: Path | None) -> Iterator[tuple[int, str]]:
    """Each line with its number and without its line end. None is standard input.

    The text is UTF-8, or UTF-16 with a byte-order mark, and may be compressed with gzip or xz.
    """
    name = source_name(path)
    try:
        with ExitStack() as stack:
            raw: Any = sys.stdin.buffer if path is None else stack.enter_context(path.open("rb"))
            stream = _decompressed(raw if hasattr(raw, "peek") else io.BufferedReader(raw))
            wide = stream.peek(2)[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
            lines = stack.enter_context(
                io.TextIOWrapper(stream, "utf-16" if wide else "utf-8", "korpar.mark")
            )
            for number, line in enumerate(lines, 1):
                if _UNDECODED.search(line):
                    raise InputError(f"{name}:{number}: this is not UTF-8 text; convert the file to UTF-8")
                yield number, line.rstrip("\n").lstrip("\ufeff")
    except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
        raise InputError(f"cannot read {name}: {getattr(error, 'strerror', None) or error}") from None


def _decompressed(stream: Any) -> Any:
    magic = stream.peek(6)
    if magic.startswith(b"\x1f\x8b"):
        return gzip.open(stream)
    return lzma.open(stream) if magic.startswith(b"\xfd7zXZ\0") else stream
