"""The one error that is the user's to fix."""


class InputError(ValueError):
    """Bad input. The message names the cause and the place, and is fit to show as it is."""
