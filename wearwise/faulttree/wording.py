"""What an analysis means, in plain sentences."""

from wearwise.faulttree.model import Dependency
from wearwise.faulttree.possibility import strength_in_words
from wearwise.faulttree.results import Analysis, Possibility
from wearwise.formatting import count, exact, listing, number, percent


def dependency_sentence(dependency: Dependency) -> str:
    cause, effect = f"“{dependency.cause}”", f"“{dependency.effect}”"
    if dependency.type == 1:
        return f"Whenever {cause} fails, {effect} fails too."
    numbers = f"r₀ = {exact(dependency.r0)}, m = {exact(dependency.m)}"
    how_much = strength_in_words(dependency)
    return f"{effect} depends {how_much + ' ' if how_much else ''}on {cause} ({numbers})."


def big_count(total: int) -> str:
    return f"{total:,}" if total < 10**15 else number(float(total))


def probability_sentence(analysis: Analysis) -> str:
    chance = analysis.probability
    if chance is None:
        return f"The probability of “{analysis.top}” needs one for every basic event."
    odds = f", or about 1 in {number(1 / chance, 2)}" if 0 < chance < 0.4 else ""
    return f"“{analysis.top}” has a probability of {number(chance)}{odds}."


def alpha_cut_sentence(analysis: Analysis) -> str:
    widest = analysis.alpha_cuts[0]
    if widest.low == widest.high:
        return "Give events a lowest and a highest probability to see how far this could move."
    return (
        f"With each event anywhere between its lowest and highest value, the probability lies "
        f"between {number(widest.low)} and {number(widest.high)}. The higher α, the nearer each "
        "event is held to its likeliest value."
    )


def cut_set_sentence(analysis: Analysis) -> str:
    total, smallest = analysis.minimal_cut_sets, analysis.smallest_cut_set
    if total == 0:
        return "The top event cannot happen, so there is no cut set."
    if smallest is None:
        return "The minimal cut sets are too many to find."
    if smallest == 0:
        return "The top event holds even when nothing has failed."
    weakest = (
        "One failure alone can be enough."
        if smallest == 1
        else f"No single failure is enough: it takes at least {smallest}."
    )
    if total == 1:
        return f"Just one minimal combination of failures causes the top event. {weakest}"
    many = "Countless" if total is None else big_count(total)
    return f"{many} minimal combinations of failures cause the top event. {weakest}"


def importance_sentence(analysis: Analysis) -> str:
    first = analysis.importance[0]
    share = first.criticality
    if not share or share <= 0:
        return "Ruling out any one event would not lower the top probability."
    level = [row for row in analysis.importance if abs((row.criticality or 0) - share) < 1e-9]
    gain = f"would lower the top probability by {percent(share, 2)}"
    if len(level) == 1:
        return f"“{first.event}” matters most: ruling it out {gain}."
    names = listing([f"“{row.event}”" for row in level])
    leaders = names if len(level) <= 3 else count(len(level), "event")
    return f"{leaders} matter most: ruling out any one of them {gain}."


def possibility_sentence(possibility: Possibility, has_dependencies: bool) -> str:
    def both(linked: float, alone: float) -> str:
        if not has_dependencies:
            return number(alone)
        return f"{number(linked)} with the dependencies and {number(alone)} without"

    linked, alone = possibility.with_dependencies, possibility.without_dependencies
    sentence = f"The failure possibility peaks at {both(linked.peak, alone.peak)}."
    if possibility.health_index is None or linked.grade is None or alone.grade is None:
        return f"{sentence} Set a health index to read its grade."
    index = exact(possibility.health_index)
    return (
        f"{sentence} At a health index of {index} its grade is {both(linked.grade, alone.grade)}."
    )
