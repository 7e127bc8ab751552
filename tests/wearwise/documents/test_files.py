import csv
import io
import math

import numpy as np
from openpyxl import load_workbook
from pypdf import PdfReader

from wearwise.documents import (
    Bullets,
    Callout,
    Document,
    Drawing,
    Facts,
    Heading,
    KeyFigure,
    KeyFigures,
    PageBreak,
    Paragraph,
    Table,
    to_csv,
    to_pdf,
    to_xlsx,
)

NAMES = ["<b>x</b>", "=1+1", "$5_ #a", "Ωμέγα", "Жук", '#read("x")', "*a* -> 2x3 --b"]
TABLE = Table("Names", ["=heading", "Value"], [[name, -1.5] for name in NAMES])


def pages(document):
    return [page.extract_text() for page in PdfReader(io.BytesIO(to_pdf(document))).pages]


def test_every_block_of_a_pdf_shows_names_as_typed():
    text = " ".join(NAMES)
    blocks = [
        Heading(text),
        Paragraph(text),
        Bullets([text]),
        Facts([("Label", text)]),
        Callout(text),
        KeyFigures([KeyFigure("Label", "1", text)]),
        TABLE,
        Drawing('<svg xmlns="http://www.w3.org/2000/svg" width="9000" height="90"/>', text),
    ]
    (page,) = pages(Document("Title", blocks, subtitle=text))
    assert {name: page.count(name) for name in NAMES} == dict.fromkeys(NAMES, len(blocks) + 1)


def test_a_long_summary_is_shrunk_to_one_page():
    blocks = [*(Paragraph(f"Line {n}.") for n in range(50)), PageBreak(), Paragraph("After")]
    assert "Line 49." not in pages(Document("Title", blocks))[0]
    first, second = pages(Document("Title", blocks, summary_page=True))
    assert "Line 49." in first
    assert "After" in second


def test_a_long_table_repeats_its_headings_and_loses_no_row():
    table = Table("Long", ["Heading"], [[f"row{n}."] for n in range(120)])
    texts = pages(Document("Title", [table], landscape=True))
    assert len(texts) > 2
    assert all("Heading" in text for text in texts)
    assert all(f"row{n}." in "".join(texts) for n in range(120))


def test_a_workbook_holds_text_as_text_and_numbers_as_numbers():
    sheet = load_workbook(io.BytesIO(to_xlsx([TABLE])))["Names"]
    assert [(cell.value, cell.data_type) for cell in sheet["A"]] == [
        (name, "s") for name in ["=heading", *NAMES]
    ]
    assert sheet["B2"].value == -1.5


def test_a_workbook_takes_any_title_and_value():
    rows = [["bell\x07", math.nan, math.inf, np.int64(3), None, "#N/A"]]
    titles = ["a/b: [c]?", "x" * 50, "X" * 50, "", "History"]
    workbook = load_workbook(io.BytesIO(to_xlsx([Table(t, list("abcdef"), rows) for t in titles])))
    assert workbook.sheetnames == ["a b c", "x" * 31, "X" * 27 + " 2", "Table", "History 2"]
    assert [cell.value for cell in workbook["Table"][2]] == ["bell", None, "∞", 3, None, "#N/A"]
    assert workbook["Table"]["F2"].data_type == "s"


def test_a_csv_disarms_formulas_and_leaves_all_else_alone():
    rows = list(csv.reader(io.StringIO(to_csv(TABLE).decode("utf-8-sig"))))
    assert [row[0] for row in rows] == ["'=heading", NAMES[0], "'=1+1", *NAMES[2:]]
    assert rows[1][1] == "-1.5"


def test_a_table_of_few_but_tall_rows_goes_on_to_the_next_page():
    rows = [[f"Row{n}", "line\n" * 20] for n in range(6)]
    pdf = to_pdf(Document("Tall", [Table("Rows", ["Name", "Text"], rows)]))
    first, second = (page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages)
    assert "Row0" in first and "Row5" in second
