"""Studies for the public inspection data, which are read from ../shared/outside where it is."""

import json

from tests.wearwise.learning.fleets import NAMES, Truth, document_of

SETS = ("gaas_laser", "alloy_a_cracks", "virkler_cracks")


def expected_of(folder, name):
    return json.loads((folder / "expected.json").read_text())[name]


def four_states(limits, indicator="Wear", times=(1000, 1000, 1000)):
    """A study with these three limits between its states. They may rise or fall."""
    document = document_of(Truth(times=times, spreads=(0.3,) * 3, rates=(1e-6,) * 4))
    document["indicators"] = [{"name": indicator}]
    edges, ends = [None, *limits, None], ("low", "high")[:: 1 if limits[0] < limits[1] else -1]
    for index, state in enumerate(document["states"]):
        own = zip(ends, edges[index : index + 2], strict=True)
        state["limits"] = {indicator: {end: edge for end, edge in own if edge is not None}}
    assert [state["name"] for state in document["states"]] == list(NAMES[:4])
    return document
