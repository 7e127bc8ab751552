import io

import pytest
import typst
from pypdf import PdfReader

from wearwise.documents import Document, Drawing, Paragraph, glyphs, pdf, to_pdf

# Unicode has assigned nothing here, so no computer has a font for it.
IN_NO_FONT = "\u0378"
SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="99" height="9"><text>{}</text></svg>'


def first_page(document):
    return " ".join(PdfReader(io.BytesIO(to_pdf(document))).pages[0].extract_text().split())


@pytest.mark.parametrize(
    "document",
    [
        Document(f"Ω {IN_NO_FONT} Ж", []),
        Document("Pump", [Paragraph(f"Ω {IN_NO_FONT} Ж")]),
        Document("Pump", [Drawing(SVG.format(IN_NO_FONT))]),
    ],
)
def test_a_character_that_no_font_has_is_named_in_the_pdf_and_the_log(document, caplog):
    assert "Among them: U+0378 (Unnamed). Install" in first_page(document)
    assert "U+0378" in caplog.text


def test_text_that_the_fonts_cover_brings_no_warning(caplog):
    assert "could not be printed" not in first_page(Document("Żółć, Ωμ, Износ ≥ ∞", []))
    assert not caplog.text


def test_a_drawing_is_tried_as_it_will_be_drawn():
    label = SVG.replace("<text>", '<text y="8" font-family="Inter">')
    assert glyphs.is_drawn_whole(label.format("Износ"), pdf.FONT_PATHS)
    assert not glyphs.is_drawn_whole(label.format(IN_NO_FONT), pdf.FONT_PATHS)


def test_the_fallback_font_needs_no_copy_on_the_computer():
    assert set(typst.Fonts(False, False, pdf.FONT_PATHS).families()) == {"Inter", "DejaVu Sans"}


def test_what_is_never_put_to_the_trial_would_pass_it():
    assert glyphs._prints(
        [*glyphs.OUR_SIGNS, *map(chr, range(0xA0, ord(glyphs.LATIN_END)))], pdf.FONT_PATHS
    )
