"""The 2,300 kW motor of Kumar and Chaturvedi (2008)."""

from wearwise.faulttree.model import BasicEvent, Dependency, FaultTree, Gate
from wearwise.faulttree.possibility import STRENGTHS
from wearwise.formatting import significant

_WINDINGS, _SHAFT = "Electromagnetic system", "Power transmission"
_COOLING, _SUPPORT = "Ventilation system", "Support system"

# The paper's table 2: p_L, p_M, p_U and K.
_SUBSYSTEMS = (
    (_WINDINGS, "Windings or their insulation fail", 0.0092, 0.0396, 0.07, 0.715),
    (_SHAFT, "Shaft, bearings or housings fail", 0.01, 0.031, 0.052, 0.548),
    (_COOLING, "Cooler or coolant circuit fails", 0.003, 0.00415, 0.0053, 0.396),
    (_SUPPORT, "Frame, foundation or anchors fail", 0.001, 0.002, 0.003, 0.376),
)

_NOTES = (
    "A 2,300 kW compressor motor in a steel plant. The probabilities, the factors K, the "
    "dependencies' m and the health index are from E. V. Kumar and S. K. Chaturvedi, "
    "“Reliability Estimation of Complex Technical Systems with Dependency Modelling: A Fuzzy "
    "Approach” (2008).",
    "Reconstructed: the gates follow the paper's text, as its figures were not available. It "
    "states no r₀, so those of “very strongly” (0.9) and “moderately” (0.5) are used.",
    "Two results differ from the paper's, and nothing was tuned. Its K values give x₀ = 0.498, "
    "0.639, 0.544 and 0.489, where it prints 0.498, 0.616, 0.528 and 0.492; an event's x₀ can be "
    "entered directly. Its grades of 0.77 with dependencies and 0.51 without are not reproduced.",
)


def motor_example() -> FaultTree:
    """The example tree of a motor, with four subsystems and two dependencies.

    Its notes say what is reconstructed.
    """
    strong, moderate = STRENGTHS["very strongly"], STRENGTHS["moderately"]
    return FaultTree(
        name="Large electric motor",
        top="Motor failure",
        gates=(
            Gate(
                name="Motor failure",
                label="The motor stops",
                kind="or",
                inputs=(_WINDINGS, "Overheating", "Vibration damage", _SHAFT),
            ),
            Gate(
                name="Overheating",
                label="Cooling is lost, then the windings fail",
                kind="priority-and",
                inputs=(_COOLING, _WINDINGS),
            ),
            Gate(
                name="Vibration damage",
                label="The support gives way and bearings fail",
                kind="and",
                inputs=(_SUPPORT, _SHAFT),
            ),
        ),
        events=tuple(
            BasicEvent(
                name=name,
                label=label,
                low=low,
                probability=middle,
                high=high,
                standard_probability=significant(10 ** (-1 / k), 4),
                source="Kumar and Chaturvedi (2008), table 2",
            )
            for name, label, low, middle, high, k in _SUBSYSTEMS
        ),
        dependencies=(
            Dependency(cause=_COOLING, effect=_WINDINGS, r0=strong[0], m=strong[1]),
            Dependency(cause=_SUPPORT, effect=_SHAFT, r0=moderate[0], m=moderate[1]),
        ),
        health_index=0.78,
        notes=_NOTES,
    )
