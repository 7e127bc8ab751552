"""The forms of an import: what to read, how it is laid out, and which column is which."""

from collections.abc import Mapping, Sequence
from typing import Any

from django import forms

from assessments.base import NAME_LENGTH
from wearwise.errors import InputError
from wearwise.tables import Choices, Column, Table
from wearwise.tables.reading import read_sheets
from wearwise.tables.sheet import column_letter
from wearwise.text import MAX_BYTES, check_size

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


class LayoutForm(forms.Form):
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
        label="01/02/2024 means",
        required=False,
        choices=[_AUTOMATIC, ("day", "1 February"), ("month", "2 January")],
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
        """Whatever is valid: a field in error is left to be worked out."""
        self.is_valid()
        chosen = self.cleaned_data
        return Choices(
            sheet=chosen.get("sheet") or None,
            header_row=chosen.get("header_row"),
            decimal=chosen.get("decimal") or None,
            day_first={"day": True, "month": False}.get(chosen.get("dates", "")),
        )

    def show_found(self, table: Table) -> None:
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


def posted_mapping(data: Mapping[str, Any], columns: Sequence[Column]) -> dict[str, int]:
    posted = {column.key: data.get(f"{MappingForm.prefix}-{column.key}", "") for column in columns}
    return {key: int(index[:9]) for key, index in posted.items() if index.isdecimal()}


def column_names(table: Table) -> list[str]:
    return [
        f"{column_letter(index)}: {heading[:60]}" if heading else column_letter(index)
        for index, heading in enumerate(table.headings)
    ]
