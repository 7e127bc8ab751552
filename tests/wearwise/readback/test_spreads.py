import numpy as np
import pytest

from wearwise.readback.comparison import compare_documents
from wearwise.readback.options import option_sentences
from wearwise.readback.sentences import review_items
from wearwise.readback.spreads import spread_between, ten_units
from wearwise.study import parse_study


@pytest.mark.parametrize("spread", [0.15, 0.5, 1])
def test_the_first_and_the_last_of_ten_give_back_the_spread_that_they_were_drawn_with(spread):
    fleets = np.sort(np.random.default_rng(1).gamma(spread**-2, spread**2, (40_000, 10)))
    typical = np.median(fleets, axis=0)
    assert ten_units(spread) == pytest.approx(typical, rel=0.03)
    assert spread_between(7 * typical[0], 7 * typical[-1]) == pytest.approx(spread, rel=0.02)


def test_a_spread_or_an_option_is_an_item_of_its_own_and_lapses_no_other(breaker):
    states = [breaker["states"][0] | {"spread": 1}, *breaker["states"][1:]]
    later = breaker | {"states": states, "retired_at_end": True}
    before, after = ({item.key: item.digest for item in review_items(d)} for d in (breaker, later))
    assert [key for key in before if before[key] != after[key]] == ["consequences"]
    spread, retired = compare_documents(breaker, later)
    # The least of ten exponential stays has the median ln 2 / 10 of the mean, here 400 h.
    assert "the first gets there after about 3.5 working days" in spread.after
    assert option_sentences(parse_study(later)) == [retired.after]
