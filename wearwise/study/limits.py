"""How large a study may be. Each limit is far above what an interview produces."""

STATES = 20
FACTORS = 12
SETS = 15
TIME_SETS = 500
RULES = 20_000
GRID = 1_000_000
"""Combinations of the factors' levels."""
GROUPS = 24
"""Of a fleet, each of which is advised by itself."""
EXPERTS = 12
"""In one pool."""
LIST_LENGTH = 10_000
"""Steps of a cycle, values of a discrete distribution, and any other list."""
SAMPLES = 10_001
REPAIR_COUNT = 10_000
FACTOR_CHANGES = 200_000
"""Over one mission, all factors together."""

NAME_LENGTH = 200
TEXT_LENGTH = 10_000
LARGEST = 1e15
SMALLEST = 1e-15
"""Of a number that must be above zero."""

FILE_BYTES = 16_000_000
YAML_BYTES = 2_000_000
NESTING = 20
YAML_VALUES = 1_000_000
"""With every alias written out."""

FINDINGS = 1000
