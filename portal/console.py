"""What the commands print: readable tables, JSON and a progress bar."""

import argparse
import codecs
import io
import json
import re
import sys
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from wearwise.plans import OnProgress

_NUMBER = re.compile(r"[-+−±<>≈~]?\s?[$€£]?\.?\d")
_BLANKS = {"", "-", "–", "—"}
_PLAIN_SIGNS = str.maketrans({
    "±": "+/-", "–": "-", "—": "-", "−": "-", "×": "x", "≈": "~", "≤": "<=", "≥": ">=",
    "→": "->", "←": "<-", "…": "...", "‘": "'", "’": "'", "“": '"', "”": '"', "α": "alpha",
    "\u00a0": " ", "\u2009": " ", "\u202f": " ",
})  # fmt: skip


def tolerate_any_console() -> None:
    """Spell out what the console's encoding lacks, instead of failing on it."""
    codecs.register_error("spell_out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spell_out")


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    plain = error.object[error.start : error.end].translate(_PLAIN_SIGNS)
    return plain.encode("ascii", "backslashreplace").decode(), error.end


def add_json_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def print_json(value: Any) -> None:
    """Print plain data or pydantic models, in ASCII so that it parses on any console."""
    print(json.dumps(value, indent=2, default=lambda model: model.model_dump(mode="json")))


def print_table(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print aligned columns, with those that hold numbers flush right."""
    cells = [["" if cell is None else " ".join(str(cell).split()) for cell in row] for row in rows]
    columns = [_aligned(header, [row[i] for row in cells]) for i, header in enumerate(headers)]
    for line in zip(*columns, strict=True):
        print("  ".join(line).rstrip())


def _aligned(header: str, cells: list[str]) -> list[str]:
    width = max(map(_width, [header, *cells]))
    numeric = all(cell in _BLANKS or _NUMBER.match(cell) for cell in cells)
    padded = []
    for text in [header, "-" * width, *cells]:
        gap = " " * (width - _width(text))
        padded.append(gap + text if numeric else text + gap)
    return padded


def _width(text: str) -> int:
    wide = sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)
    return len(text) + wide - sum(unicodedata.combining(letter) > 0 for letter in text)


@contextmanager
def progress() -> Iterator["OnProgress"]:
    """An `on_progress` for `run_plan`. It draws on stderr, and only if that is a terminal."""
    if not sys.stderr.isatty():
        yield lambda label, share_done: None
        return
    from tqdm import tqdm

    layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed}"
    with tqdm(total=1.0, bar_format=layout, leave=False, delay=0.3) as bar:

        def show(label: str, share_done: float) -> None:
            bar.set_description_str(label, refresh=False)
            bar.update(share_done - bar.n)

        yield show
