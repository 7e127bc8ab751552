from xml.etree import ElementTree

from wearwise.faulttree import BasicEvent, FaultTree, Gate, draw_tree
from wearwise.faulttree.layout import COLUMNS, sheets


def test_the_sheets_of_a_large_tree_show_every_input_without_overlap():
    widths = [1, 70, 2, 9, 3, 28, 5, 2, 2, 2, 2, 2, 2, 2]
    gates, events = [], []
    for index, width in enumerate(widths):
        names = [f"e{index}.{place}" for place in range(width)]
        events += [BasicEvent(name=name) for name in names]
        below = [f"g{other}" for other in (index + 1, index + 3) if other < len(widths)]
        gates.append(Gate(name=f"g{index}", kind="or", inputs=names + below))
    tree = FaultTree(name="large", gates=gates, events=events)
    drawn = set()
    for _, top in sheets(tree.by_name(), "g0", COLUMNS):
        boxes = list(top.boxes())
        drawn |= {(box.node.name, c.node.name) for box in boxes for c in box.below if not c.start}
        for box in boxes:
            assert 0 <= box.column <= COLUMNS - 1
            near = [b for b in boxes if b.row == box.row and abs(b.column - box.column) < 1]
            assert near == [box]
    assert drawn == {(gate.name, name) for gate in gates for name in gate.inputs}


def test_names_stay_text_in_the_drawing():
    tree = FaultTree(
        name="tree",
        gates=[Gate(name='"top" & co', kind="or", inputs=["<b>x</b>"])],
        events=[BasicEvent(name="<b>x</b>", label="Насос\x0b", probability=0.02)],
    )
    texts = set(ElementTree.fromstring(draw_tree(tree)).itertext())
    assert {'"top" & co', "<b>x</b>", "Насос", "0.02", "OR"} <= texts
