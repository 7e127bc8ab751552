"""The forms that the review page posts."""

from typing import Any

from django import forms

from wearwise.study import limits

LONGEST_COMMENT = 2000

_RELOAD = "This page is out of date. Reload it and try again."
_OF_THE_PAGE = dict.fromkeys(("required", "invalid", "max_length"), _RELOAD)


class AgreementForm(forms.Form):
    digests = forms.RegexField(r"^[0-9a-f]{64}( [0-9a-f]{64})*\Z", error_messages=_OF_THE_PAGE)
    expert_name = forms.CharField(required=False, max_length=limits.NAME_LENGTH)


class ItemForm(forms.Form):
    """Names an item as it was on the screen."""

    key = forms.SlugField(max_length=40, error_messages=_OF_THE_PAGE)
    anchor = forms.SlugField(max_length=40, error_messages=_OF_THE_PAGE)
    digest = forms.RegexField(r"^[0-9a-f]{64}\Z", error_messages=_OF_THE_PAGE)
    title = forms.CharField(max_length=limits.TEXT_LENGTH, error_messages=_OF_THE_PAGE)

    def item(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in ItemForm.base_fields}


class CommentForm(ItemForm):
    comment = forms.CharField(
        max_length=2 * LONGEST_COMMENT,  # A browser counts a line break once and sends it as two.
        error_messages={"required": "Write your comment first."},
    )


class OverrulingForm(forms.Form):
    reason = forms.CharField(
        label="Why is it overruled?",
        max_length=2 * LONGEST_COMMENT,
        widget=forms.Textarea({"rows": 4}),
        error_messages={"required": "Give your reason. It will stand beside the objection."},
    )
    seen = forms.IntegerField(widget=forms.HiddenInput, required=False)
    """The latest request that was on the screen."""
