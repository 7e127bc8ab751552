"""From the terms' degrees to the strength of each conclusion.

Rules with the same conditions share an antecedent. The antecedents joined by AND are the leaves
of a trie with a level for each input, and only the branches whose term holds at all are walked:
64 of the 729 for six inputs of three triangles. Strengths are gathered in slots, each of which
keeps either the strongest of its rules or their sum.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wearwise.arrays import Floats
from wearwise.compiled import kernel
from wearwise.fuzzy.engine.terms import Indices
from wearwise.fuzzy.formulas import s_norm, t_norm


class Antecedent(NamedTuple):
    branches: tuple[int, ...]
    """For each input, 0 if it does not matter, else its term counted from 1."""
    disjunctive: bool
    weight: float


class Network(NamedTuple):
    children: Indices
    """By node plus branch; 0 is none. A leaf's child is its group of antecedents, from 1."""
    alternatives: Indices
    """The branches of the groups joined by OR, which come first."""
    first_antecedents: Indices
    """By group: antecedents that differ only in weight."""
    weights: Floats
    first_targets: Indices
    """Two for each antecedent: where its slots that keep the strongest start, then its sums."""
    targets: Indices


Targets = tuple[list[int], list[int]]
"""The slots that keep the strongest rule, and those that add."""


def build_network(antecedents: dict[Antecedent, Targets], widths: Sequence[int]) -> Network:
    """The rules' conditions as a tree, so that what they share is computed once.

    `widths` holds each input's number of terms.
    """
    groups: dict[tuple[bool, tuple[int, ...]], list[Antecedent]] = {}
    for antecedent in sorted(antecedents, key=lambda each: not each.disjunctive):
        groups.setdefault((antecedent.disjunctive, antecedent.branches), []).append(antecedent)

    children = [0]  # The root hangs from place 0.
    alternatives = []
    first_antecedents, first_targets = [0], [0]
    weights: list[float] = []
    targets: list[int] = []
    for group, ((disjunctive, branches), members) in enumerate(groups.items(), 1):
        if disjunctive:
            alternatives.append(branches)
        else:
            place = 0
            for branch, width in zip(branches, widths, strict=True):
                if not children[place]:
                    children[place] = len(children)
                    children += [0] * (width + 1)
                place = children[place] + branch
            children[place] = group
        for member in members:
            weights.append(member.weight)
            for slots in antecedents[member]:
                targets += slots
                first_targets.append(len(targets))
        first_antecedents.append(len(weights))
    return Network(
        np.array(children, np.uint32),
        np.array(alternatives, np.uint32).reshape(len(alternatives), len(widths)),
        np.array(first_antecedents, np.uint32),
        np.array(weights, float),
        np.array(first_targets, np.uint32),
        np.array(targets, np.uint32),
    )


@kernel
def fire(
    network: Network,
    first_terms: Indices,
    conjunction: int,
    disjunction: int,
    degrees: Floats,
    nodes: Indices,
    truths: Floats,
    strengths: Floats,
) -> None:
    """Fill slots × rows of `strengths`.

    `nodes` and `truths` are scratch: two rows for the trie's present and next level, and a third
    row of `truths` for the slots.
    """
    children, alternatives, first_antecedents, weights, first_targets, targets = network
    one = np.uint64(1)
    for row in range(degrees.shape[0]):
        now = 0
        nodes[0, 0], truths[0, 0] = children[0], 1.0
        count = np.uint64(children[0] != 0)
        for place in range(len(first_terms) - 1):
            found = np.uint64(0)
            for branch in range(first_terms[place + 1] - first_terms[place] + one):
                degree = degrees[row, first_terms[place] + branch - one] if branch else 1.0
                if degree > 0:
                    for parent in range(count):
                        child = children[nodes[now, parent] + branch]
                        nodes[1 - now, found] = child
                        truths[1 - now, found] = t_norm(conjunction, truths[now, parent], degree)
                        found += np.uint64(child != 0)
            now, count = 1 - now, found

        for group in range(alternatives.shape[0]):
            truth = 0.0
            for place in range(alternatives.shape[1]):
                if alternatives[group, place]:
                    term = first_terms[place] + alternatives[group, place] - one
                    truth = s_norm(disjunction, truth, degrees[row, term])
            nodes[now, count], truths[now, count] = group + 1, truth
            count += one

        for slot in range(strengths.shape[0]):
            truths[2, slot] = 0.0
        for leaf in range(count):
            reached = nodes[now, leaf]
            for each in range(first_antecedents[reached - one], first_antecedents[reached]):
                strength = truths[now, leaf] * weights[each]
                start = np.uint64(each + each)
                for target in range(first_targets[start], first_targets[start + one]):
                    held = truths[2, targets[target]]
                    truths[2, targets[target]] = held if held > strength else strength
                for target in range(first_targets[start + one], first_targets[start + one + one]):
                    truths[2, targets[target]] += strength
        for slot in range(strengths.shape[0]):
            strengths[slot, row] = truths[2, slot]
