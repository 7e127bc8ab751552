import re

import pytest
from django import forms
from django.template import Context, Template

from ui.downloads import download
from ui.forms import NumberField
from wearwise import documents as d
from wearwise.documents.palette import SERIES

MARKUP = '<b>"x"</b>'


def html(source, **context):
    return Template("{% load ui %}" + source).render(Context(context))


class Outage(forms.Form):
    duration = NumberField(unit="h", positive=True, max_value=100, help_text="From stop to start.")


@pytest.mark.parametrize(("typed", "value"), [("1,5", 1.5), (" 12 h", 12), ("1e-3", 0.001)])
def test_a_number_field_takes_numbers_as_people_type_them(typed, value):
    form = Outage({"duration": typed})
    assert form.is_valid()
    assert form.cleaned_data["duration"] == value


@pytest.mark.parametrize("typed", ["", "0", "101", "soon", "nan", "3 kg"])
def test_a_refused_number_is_kept_and_its_error_stands_beside_it(typed):
    page = html("{% field form.duration %}", form=Outage({"duration": typed}))
    assert not typed or f'value="{typed}"' in page
    assert 'aria-invalid="true"' in page
    described_by = re.search('aria-describedby="(.*?)"', page)[1].split()
    assert len(described_by) == 3
    assert all(f'id="{name}"' in page for name in described_by)


@pytest.mark.parametrize("value", [0.1 + 0.2, 1.125, 40000.0, 2.1e-7, 1500.0, 1e22])
def test_a_stored_number_survives_being_shown_and_sent_back(value):
    field = NumberField()
    assert field.clean(field.prepare_value(value)) == value


def test_no_part_of_a_document_lets_markup_through():
    m = MARKUP
    blocks = [
        *(kind(m) for kind in (d.Heading, d.Paragraph)),
        d.Bullets([m]),
        d.Facts([(m, m)]),
        d.Callout(m, title=m),
        d.KeyFigures([d.KeyFigure(m, m, m)]),
        d.Table(m, [m], [[m]], note=m),
        d.Chart(m, m, d.Axis(m), d.Axis(m), [d.Line(m, [1], [1])]),
        d.Drawing(m, m),
    ]
    page = html(
        "{% page_header m lead=m %}{% endpage_header %}{% blocks blocks %}", m=m, blocks=blocks
    )
    assert "<b>" not in page
    assert '"x"' not in page
    assert page.count("&lt;b&gt;&quot;x&quot;&lt;/b&gt;") > 20


def test_a_long_table_under_a_chart_is_thinned_and_says_so():
    chart = d.Chart("", "", d.Axis("x"), d.Axis("y"), [d.Line("y", range(900), range(900))])
    page = html("{% chart chart %}", chart=chart)
    assert page.count("<tr>") == 301
    assert "One row in 3 of 900 is shown." in page


@pytest.mark.parametrize(
    ("name", "header"),
    [
        ('a"b\r\nSet-Cookie: c/../d.pdf', 'filename="a b Set-Cookie c .. d.pdf"'),
        ("Жук.csv", "filename*=utf-8''%D0%96%D1%83%D0%BA.csv"),
        ("???.xlsx", 'filename="wearwise.xlsx"'),
    ],
)
def test_any_name_makes_a_safe_download(name, header):
    assert download(b"", name)["Content-Disposition"] == f"attachment; {header}"


def test_the_stylesheet_and_the_charts_share_a_palette(settings):
    stylesheet = (settings.STATICFILES_DIRS[0] / "css/wearwise.css").read_text()
    assert tuple(re.findall(r"--series-\d: (#\w+)", stylesheet)) == SERIES
