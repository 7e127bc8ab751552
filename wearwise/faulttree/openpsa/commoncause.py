"""Common-cause groups: the share of a member's probability that each joint failure gets."""

import math
from collections.abc import Callable

from wearwise.faulttree.openpsa.elements import Element
from wearwise.text import quoted

MAX_JOINT_FAILURES = 1100  # Every combination of ten members.


def joint_probabilities(
    group: Element, members: int, value: Callable[[Element], float]
) -> dict[int, float]:
    """For each k, the probability that one given set of exactly k members fails together."""
    model = group.required("model")
    if model not in ("beta-factor", "MGL", "alpha-factor", "phi-factor"):
        group.refuse(f"the common-cause model {quoted(model)} is not supported.")
    for child in group.content():
        if child.tag not in ("members", "distribution", "factors", "factor"):
            child.refuse(f"<{child.tag}> is not supported in a common-cause group.")
    distributions = group.all("distribution")
    if members < 2 or len(distributions) != 1:
        group.refuse("a common-cause group needs two or more members and one <distribution>.")
    total = value(distributions[0].only_content("expression"))
    first_level = {"beta-factor": members, "MGL": 2}.get(model, 1)
    factors = _factors(group, first_level, members, value)
    if not all(0 <= number <= 1 for number in (total, *factors.values())):
        group.refuse("a common-cause group's probability and factors must lie between 0 and 1.")
    if model == "beta-factor":
        return {1: (1 - factors[members]) * total, members: factors[members] * total}
    sizes = range(1, max(factors) + 1)
    if max(sizes) > 10 or sum(math.comb(members, size) for size in sizes) > MAX_JOINT_FAILURES:
        group.refuse(f"the group is beyond the limit of {MAX_JOINT_FAILURES:,} joint failures.")
    if model == "phi-factor":
        if abs(sum(factors.values()) - 1) > 1e-4:
            group.refuse("the factors of a phi-factor group must add up to 1.")
        return {size: factors[size] * total for size in sizes}
    if model == "MGL":
        shares = {
            size: math.prod(factors[level] for level in range(2, size + 1))
            * (1 - factors.get(size + 1, 0))
            for size in sizes
        }
    else:
        failures = sum(size * factors[size] for size in sizes)
        if not failures:
            group.refuse("the factors of an alpha-factor group cannot all be 0.")
        shares = {size: size * factors[size] / failures for size in sizes}
    return {size: shares[size] * total / math.comb(members - 1, size - 1) for size in sizes}


def _factors(
    group: Element, first_level: int, members: int, value: Callable[[Element], float]
) -> dict[int, float]:
    elements = group.all("factor") + [f for held in group.all("factors") for f in held.children]
    factors: dict[int, float] = {}
    level = first_level - 1
    for element in elements:
        level = element.whole_number("level") if "level" in element.attributes else level + 1
        factors[level] = value(element.only_content("expression"))
    expected = list(range(first_level, first_level + len(elements)))
    if not factors or sorted(factors) != expected or max(factors) > members:
        group.refuse(
            f"this group needs one factor a level, from level {first_level} on without a gap, "
            f"and none beyond its {members} members."
        )
    return factors
