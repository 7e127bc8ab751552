"""How long it takes to validate a study, which happens on every edit."""

import itertools
import time
from collections.abc import Callable
from typing import Any

from wearwise.examples import example_document, example_names
from wearwise.readback.sentences import review_items
from wearwise.study import check_study
from wearwise.study.partitions import even_partition, level_names


def full_grid(state_count: int, factor_count: int) -> dict[str, Any]:
    """Three levels a factor, and a rule for every state and combination."""
    document = example_document("circuit-breaker")
    levels, times = level_names(3), list(document["ageing"]["sets"])
    factor = document["factors"][0] | {"sets": even_partition(10, 50, levels)}
    names = [f"Factor {number}" for number in range(factor_count)]
    states = [f"State {number}" for number in range(state_count)]
    document["factors"] = [factor | {"name": name} for name in names]
    document["states"] = [{"name": name, "failure_rate": 1e-5} for name in states]
    document["states"][-1]["action"] = "replace"
    document["ageing"]["rules"] = [
        {"state": state, "if": dict(zip(names, cell, strict=True)), "then": times[place % 4]}
        for state in states[:-1]
        for place, cell in enumerate(itertools.product(levels, repeat=factor_count))
    ]
    del document["repair"]
    return document


def milliseconds(work: Callable[[object], object], document: object) -> float:
    """The least processor time of several runs."""
    spans = []
    for _ in range(5):
        start = time.process_time()
        work(document)
        spans.append(time.process_time() - start)
    return 1000 * min(spans)


def main() -> None:
    documents = {name: example_document(name) for name in example_names()}
    documents["6 states, 4 factors, 405 rules"] = full_grid(6, 4)
    documents["8 states, 6 factors, 5,103 rules"] = full_grid(8, 6)
    print(f"{'Study':36}{'Validate, ms':>14}{'Read back, ms':>15}")
    for name, document in documents.items():
        if errors := [each for each in check_study(document) if each.severity == "error"]:
            raise SystemExit(f"{name} is not the valid study that is meant: {errors[0]}")
        checked, read = (milliseconds(work, document) for work in (check_study, review_items))
        print(f"{name:36}{checked:14.1f}{read:15.1f}")


if __name__ == "__main__":
    main()
