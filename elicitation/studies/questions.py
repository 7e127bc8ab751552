"""The questions to read aloud. The expert's answers are the study's `words`, by these keys."""

from typing import NamedTuple


class Question(NamedTuple):
    key: str
    text: str
    hint: str
    """For the analyst."""


QUESTIONS: dict[str, tuple[Question, ...]] = {
    "primer": (
        Question(
            "primer.experience",
            "How long have you worked with this equipment, and on how many units?",
            "This tells a later reader what the answers rest on.",
        ),
    ),
    "states": (
        Question(
            "states.indicators",
            "When you inspect it, what do you look at or measure to tell how worn it is?",
            "Anything that two inspectors would judge alike will do.",
        ),
        Question(
            "states.stages",
            "Think of one from new until it must be replaced. Which stages does it go through, "
            "and how do you recognise each?",
            "Three to five stages are usual. A failure is not a stage: it can come in any.",
        ),
    ),
    "factors": (
        Question(
            "factors.causes",
            "Think of one that wore out early and one that lasted. What was different about "
            "how or where they worked?",
            "Listen for load, temperature, dirt, moisture, starts and stops.",
        ),
        Question(
            "factors.levels",
            "For each of those, what are the least and the most that you see here, and what do "
            "you call an easy and a hard value?",
            "Keep the expert’s own words: they become the names of the levels.",
        ),
    ),
    "ageing": (
        Question(
            "ageing.times",
            "Suppose that it has just reached a state and the conditions stay the same. How long "
            "until it reaches the next?",
            "Ask for each state in normal conditions, then change one factor at a time.",
        ),
        Question(
            "ageing.exceptions",
            "Is there a state that takes about as long whatever the conditions?",
            "Each factor that does not matter in a state saves many questions.",
        ),
    ),
    "maintenance": (
        Question(
            "maintenance.actions",
            "For each state that an inspection can find, what do you do?",
            "Nothing, a repair or a replacement.",
        ),
        Question(
            "maintenance.outcomes",
            "How does a repair leave it? Can a repair do nothing, or make things worse?",
            "Ask about the last repair that disappointed.",
        ),
        Question(
            "maintenance.influences",
            "What makes a repair go well or badly?",
            "Listen for the number of earlier repairs and for the crew’s skill.",
        ),
    ),
    "parameters": (
        Question(
            "parameters.conditions",
            "How often do the working conditions change, and which values do you see most?",
            "Ask for each factor, and whether it follows the seasons or differs between units.",
        ),
        Question(
            "parameters.failures",
            "If one were left running in a given state, how soon would you expect it to fail? "
            "Have you seen that happen?",
            "Ask for each state, and then what would be surprisingly soon or late.",
        ),
        Question(
            "parameters.outages",
            "How long is it out of service for an inspection, a repair, a preventive replacement "
            "and a failure? What does each cost?",
            "Count waiting for parts and people, and damage that a failure does.",
        ),
    ),
}
