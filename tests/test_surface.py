from tests.surface import RECORD, surface


def test_all_that_was_ever_offered_still_is():
    assert set(RECORD.read_text().splitlines()) - surface() == set()


def test_all_that_is_offered_is_on_record():
    new = surface() - set(RECORD.read_text().splitlines())
    assert not new, "Run `python -m tests.surface`, if these are to be kept for ever."
