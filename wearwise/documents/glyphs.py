"""Finds the characters that no font on this computer can print.

Typst prints an empty box for such a character, and says nothing. It refuses one only in an
archival PDF, so a small one of those is made as a trial.
"""

import unicodedata
from collections.abc import Sequence
from typing import Any

TRIAL = b'#set text(font: "Inter")\n#for each in sys.inputs.text.codepoints() [#each \\ ]'
# The bundled fonts cover Latin, and the signs that our own sentences use.
LATIN_END, OUR_SIGNS = "\u0180", set("–—‘’“”…−≈≤≥→•\u2009\u200b\u202f")
DRAWING_TRIAL = b'#image(bytes(sys.inputs.text), format: "svg")'
MOST_NAMED = 4


def unprintable(text: str, font_paths: Sequence[str]) -> list[str]:
    """One character that would print as a box, from each of the first few scripts that have one."""
    doubtful = _doubtful(text)
    found: list[str] = []
    while doubtful and len(found) < MOST_NAMED and not _prints(doubtful, font_paths):
        suspects = doubtful
        while len(suspects) > 1:
            first, second = suspects[: len(suspects) // 2], suspects[len(suspects) // 2 :]
            suspects = second if _prints(first, font_paths) else first
        found += suspects
        doubtful = [each for each in doubtful if _script(each) != _script(found[-1])]
    return found


def is_drawn_whole(svg: str, font_paths: Sequence[str]) -> bool:
    """Whether a drawing's labels all print. One that mixes two scripts may not, fonts or no."""
    return not _doubtful(svg) or _passes(DRAWING_TRIAL, svg, font_paths)


def describe(character: str) -> str:
    """Its code point and name, in ASCII: "U+0E01 (Thai character ko kai)"."""
    name = unicodedata.name(character, "unnamed").capitalize()
    if name.startswith("Cjk"):
        name = "Chinese, Japanese or Korean"
    return f"U+{ord(character):04X} ({name})"


def _doubtful(text: str) -> list[str]:
    return sorted(each for each in set(text) - OUR_SIGNS if each >= LATIN_END)


def _script(character: str) -> str:
    return unicodedata.name(character, "?").split()[0]


def _prints(characters: list[str], font_paths: Sequence[str]) -> bool:
    return _passes(TRIAL, "".join(characters), font_paths)


def _passes(trial: bytes, text: str, font_paths: Sequence[str]) -> bool:
    import typst

    text = text.encode(errors="replace").decode()  # a lone surrogate is no text
    compile_pdf: Any = typst.compile  # its stubs want the source and the paths of one type
    try:
        compile_pdf(
            trial,
            font_paths=[*font_paths],
            sys_inputs={"text": text},
            pdf_standards="a-2b",
            timestamp=0,
        )
    except typst.TypstError as error:
        return "could not be displayed" not in str(error)
    return True
