"""A document as a PDF, typeset by typst from `document.typ`.

Users' text reaches the template as JSON data and never as markup, so it cannot be interpreted.
"""

import json
import logging
import re
from dataclasses import asdict
from pathlib import Path
from typing import Any

from wearwise.documents.chart import Chart
from wearwise.documents.document import Block, Callout, Document
from wearwise.documents.glyphs import describe, is_drawn_whole, unprintable
from wearwise.documents.table import Table

logger = logging.getLogger(__name__)

FOLDER = Path(__file__).parent
# Inter, and DejaVu Sans for scripts and signs that it lacks. The computer's own fonts come after.
FONT_PATHS = [str(FOLDER / "fonts")]
# The text width of an A4 page in document.typ, in inches.
PORTRAIT_WIDTH, LANDSCAPE_WIDTH = 6.85, 10.27
UNBROKEN_RUN = re.compile(r"\S{30}(?=\S)")


def chart_svg(chart: Chart, width: float = PORTRAIT_WIDTH) -> str:
    """The plot without its title and sentence; `width` is in inches."""
    # Imported here because matplotlib takes half a second to load, and pages do not need it.
    from wearwise.documents.printed import draw_svg

    return draw_svg(chart, width)


def to_pdf(document: Document) -> bytes:
    """The document as a PDF file. With the same fonts, it always gives the same bytes.

    If no font has one of its characters, the PDF opens with a warning, which is logged too.
    """
    import typst

    width = LANDSCAPE_WIDTH if document.landscape else PORTRAIT_WIDTH
    content: dict[str, Any] = {
        "title": document.title,
        "subtitle": document.subtitle,
        "footer": document.footer,
        "landscape": document.landscape,
        "summary_page": document.summary_page,
        "blocks": [_part(block, width) for block in document.blocks],
    }
    if problem := _printing_problem(content):
        warning = Callout(problem, tone="warning", title="Some characters could not be printed.")
        logger.warning("%s %s", warning.title, warning.text)
        content["blocks"].insert(0, _part(warning, width))
    pdf = typst.compile(
        str(FOLDER / "document.typ"),
        font_paths=FONT_PATHS,
        sys_inputs={"document": json.dumps(content)},
    )
    assert isinstance(pdf, bytes)
    return pdf


def _printing_problem(content: dict[str, Any]) -> str:
    if missing := unprintable(json.dumps(content, ensure_ascii=False), FONT_PATHS):
        return (
            "The computer that made this PDF has no font for them, so they appear as boxes. Among "
            f"them: {', '.join(map(describe, missing))}. Install a font that has them there, such "
            "as Noto Sans for that script, and make the PDF again."
        )
    if not all(is_drawn_whole(part.get("svg", ""), FONT_PATHS) for part in content["blocks"]):
        return "A label in a chart mixes scripts that cannot be drawn together, and shows boxes."
    return ""


def _part(block: Block, width: float) -> dict[str, Any]:
    return {"kind": type(block).__name__, **_data(block, width)}


def _data(block: Block, width: float) -> dict[str, Any]:
    if isinstance(block, Chart):
        return {"title": block.title, "sentence": block.sentence, "svg": chart_svg(block, width)}
    if isinstance(block, Table):
        rows = [[UNBROKEN_RUN.sub("\\g<0>\u200b", text) for text in row] for row in block.texts()]
        return {
            "title": block.title,
            "note": block.note,
            "headings": block.headings,
            "numeric": block.numeric_columns(),
            "widths": _column_widths(block, rows),
            "rows": rows,
            "highlight": [int(index) for index in block.highlight],
        }
    return asdict(block)


def _column_widths(table: Table, rows: list[list[str]]) -> list[float]:
    """In characters: room for the longest word, and some more where there is much text."""
    widths = []
    for index, (heading, numeric) in enumerate(
        zip(table.headings, table.numeric_columns(), strict=True)
    ):
        texts = {row[index] for row in rows}
        longest = max(map(len, texts), default=0)
        word = max((len(w) for text in (heading, *texts) for w in text.split()), default=1)
        unbroken = max(min(word, 30), longest if numeric else 0)
        wanted = max(0.4 * (min(longest, 80) - unbroken), 0.5 * len(heading) - unbroken)
        widths.append(2.5 + unbroken + max(0, wanted))
    return widths
