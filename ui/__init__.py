"""Template tags, form fields, lists and downloads that all pages share."""
