"""The forms round a study. The interviews' own fields are in `elicitation.interviews`."""

from django import forms

from wearwise.study.limits import NAME_LENGTH


class BlankForm(forms.Form):
    name = forms.CharField(
        label="Name of the study",
        max_length=NAME_LENGTH,
        help_text="Such as the equipment and where it stands.",
    )


class ImportForm(forms.Form):
    file = forms.FileField(
        label="Study file",
        help_text="JSON or YAML. It need not be complete.",
        widget=forms.FileInput(attrs={"accept": ".json,.yaml,.yml"}),
    )


class VersionForm(forms.Form):
    name = forms.CharField(
        label="Name of the version",
        max_length=NAME_LENGTH,
        help_text="Such as “After the first meeting”.",
    )
