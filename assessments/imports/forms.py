"""The forms of an import: what to read, how it is laid out, and which column is which."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from django import forms

from assessments.base import NAME_LENGTH
from wearwise.errors import InputError
from wearwise.tables import Choices, Column, Table
from wearwise.tables.body import parse_rows
from wearwise.tables.reading import read_sheets
from wearwise.tables.sheet import column_letter
from wearwise.text import MAX_BYTES, check_size, quoted

_AUTOMATIC = ("", "Automatic")


class UploadForm(forms.Form):
    file = forms.FileField(
        required=False, help_text=f"xlsx, CSV or TSV, up to {MAX_BYTES / 1e6:g} MB."
    )
    text = forms.CharField(
        label="Or paste cells from a spreadsheet",
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 8, "spellcheck": "false", "style": "min-height: 10rem"}),
    )

    def clean(self) -> dict[str, Any]:
        file, text = self.cleaned_data.get("file"), self.cleaned_data.get("text", "")
        if self.errors:
            return self.cleaned_data
        if bool(file) == bool(text.strip()):
            raise forms.ValidationError("Either choose a file or paste some cells.")
        try:
            check_size(file.size if file else len(text))
            content = file.read() if file else text.encode()
            read_sheets(content)
        except InputError as error:
            raise forms.ValidationError({"file" if file else "text": str(error)}) from None
        return {"name": file.name[-NAME_LENGTH:] if file else "Pasted cells", "content": content}


class RowsField(forms.CharField):
    """Row numbers, such as "7, 12-14"."""

    def clean(self, value: Any) -> frozenset[int]:
        try:
            return parse_rows(super().clean(value))
        except InputError as error:
            raise forms.ValidationError(str(error)) from None


class LayoutForm(forms.Form):
    always_shown = ("sheet", "header_row", "decimal", "dates", "skip_hidden")

    sheet = forms.ChoiceField(required=False)
    header_row = forms.IntegerField(
        label="Row of the headings",
        required=False,
        min_value=0,
        help_text="0 if there are none.",
        widget=forms.TextInput({"inputmode": "numeric"}),
    )
    decimal = forms.ChoiceField(
        label="Decimal mark",
        required=False,
        choices=[_AUTOMATIC, (".", "Point: 1,234.5"), (",", "Comma: 1.234,5")],
    )
    dates = forms.ChoiceField(
        label="01/02/03 means",
        required=False,
        choices=[
            _AUTOMATIC,
            ("day", "1 February 2003"),
            ("month", "2 January 2003"),
            ("year", "3 February 2001"),
        ],
    )
    skip_hidden = forms.BooleanField(label="Leave out hidden rows", required=False)
    skip_rows = RowsField(
        label="Rows to leave out", required=False, max_length=200, help_text="As in 7, 12-14."
    )
    keep_rows = RowsField(
        label="Rows to keep", required=False, max_length=200, help_text="Data, and not a summary."
    )

    def __init__(self, data: Mapping[str, Any], sheets: Sequence[str], *, dates: bool) -> None:
        super().__init__(data)
        if len(sheets) > 1:
            choices = [_AUTOMATIC, *zip(sheets, sheets, strict=True)]
            self.fields["sheet"] = forms.ChoiceField(required=False, choices=choices)
        else:
            del self.fields["sheet"]
        if not dates:
            del self.fields["dates"]

    def choices(self) -> Choices:
        """The user's valid choices. A field in error is left to be worked out from the file."""
        self.is_valid()
        chosen = self.cleaned_data
        return Choices(
            sheet=chosen.get("sheet") or None,
            header_row=chosen.get("header_row"),
            decimal=chosen.get("decimal") or None,
            day_first={"day": True, "month": False}.get(chosen.get("dates", "")),
            year_first=chosen.get("dates") == "year",
            skip_rows=chosen.get("skip_rows", ()),
            keep_rows=chosen.get("keep_rows", ()),
            skip_hidden=chosen.get("skip_hidden", False),
        )

    def show_found(self, table: Table) -> None:
        if not table.has_hidden_rows:
            del self.fields["skip_hidden"]
        self.fields["header_row"].widget.attrs["placeholder"] = f"Automatic: {table.header_row}"
        if (
            isinstance(sheet := self.fields.get("sheet"), forms.ChoiceField)
            and not self["sheet"].data
        ):
            sheet.choices = [("", f"Automatic: {table.sheet}"), *list(sheet.widget.choices)[1:]]


class MappingForm(forms.Form):
    prefix = "column"

    def __init__(self, table: Table, columns: Sequence[Column]) -> None:
        super().__init__(initial=table.mapping)
        choices = [("", "Not in the file"), *enumerate(column_names(table))]
        for column in columns:
            self.fields[column.key] = forms.ChoiceField(
                label=column.label, required=False, choices=choices
            )


class SpareColumnsForm(forms.Form):
    """Fields to ignore a column that was asked about, or to choose rows by a column's value."""

    def __init__(self, table: Table) -> None:
        super().__init__()
        self.asked: set[str] = set()
        for index, values in table.groups.items():
            name, chosen = f"where-{index}", table.choices.where.get(index)
            self.fields[name] = forms.ChoiceField(
                label=f"Rows by {table.name_column(index)}",
                required=False,
                choices=[
                    ("", "All rows"),
                    *((f"={v}", quoted(v) if v else "Empty") for v in values),
                ],
                initial="" if chosen is None else f"={chosen}",
            )
            self.asked |= {name} if index in table.doubted or chosen is not None else set()
        for index in sorted(table.doubted | table.ignored):
            self.fields[f"ignore-{index}"] = forms.BooleanField(
                label=f"Ignore {table.name_column(index)}",
                required=False,
                initial=index in table.ignored,
            )
            self.asked.add(f"ignore-{index}")


def posted_by_column(data: Mapping[str, Any], prefix: str) -> dict[str | int, str]:
    """The answers of `SpareColumnsForm` with this prefix, by the column's index."""
    found = (re.fullmatch(prefix + r"-([0-9]{1,3})", name) for name in data if data[name])
    return {int(name[1]): data[name[0]].removeprefix("=") for name in found if name}


def posted_mapping(data: Mapping[str, Any], columns: Sequence[Column]) -> dict[str, int]:
    posted = {column.key: data.get(f"{MappingForm.prefix}-{column.key}", "") for column in columns}
    return {key: int(index[:9]) for key, index in posted.items() if index.isdecimal()}


def column_names(table: Table) -> list[str]:
    return [
        f"{column_letter(index)}: {heading[:60]}" if heading else column_letter(index)
        for index, heading in enumerate(table.headings)
    ]
