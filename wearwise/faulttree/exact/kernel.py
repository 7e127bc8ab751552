"""The inner loops of the decision diagrams.

They call nothing, so they run as they stand on small trees and compiled on large ones. Their
stack is an array, so a diagram may be of any depth, and work can pause and resume.

Node n is nodes[3n : 3n + 3]: its level, its low branch and its high branch. Nodes 0 and 1 are
false and true or, in a family of sets, no set and the empty set.
"""

from typing import Any

AND, OR, XOR, MINIMAL, WITHOUT = 1, 2, 3, 4, 5
DONE, PAUSED, FULL = 0, 1, 2
DEPTH, RESULT, COUNT, STEPS = 0, 1, 2, 3
FRAME = 6
START, LOW_FOUND, HIGH_FOUND, SECOND_PASS = 0, 1, 2, 3


def advance(nodes: Any, table: Any, cache: Any, stack: Any, state: Any, last_step: int) -> int:
    """Work on the stacked operation until it is done, the nodes are full or the steps are spent.

    A frame is the operation, its two operands, its stage, its level and its low result.
    MINIMAL(f) is the family of f's minimal solutions: those of f's low branch and, with the top
    event added, those of its high branch WITHOUT the sets that contain one of the former.
    """
    depth, result, count, steps = state[DEPTH], state[RESULT], state[COUNT], state[STEPS]
    table_mask, cache_mask, room = len(table) - 1, len(cache) // 4 - 1, len(nodes) // 3
    status = DONE
    while depth > 0:
        if steps >= last_step or count >= room:
            status = FULL if count >= room else PAUSED
            break
        steps += 1
        at = (depth - 1) * FRAME
        op, f, g, stage = stack[at], stack[at + 1], stack[at + 2], stack[at + 3]
        if stage == START:
            result = -1
            if op <= XOR:
                if f > g:
                    f, g = g, f
                if f == g:
                    result = 0 if op == XOR else f
                elif f == 0:
                    result = 0 if op == AND else g
                elif f == 1 and op != XOR:
                    result = g if op == AND else 1
            elif op == MINIMAL:
                if f <= 1:
                    result = f
            else:
                # A minimal family holds the empty set only if it is node 1.
                while f > 1 and nodes[3 * g] < nodes[3 * f]:
                    g = nodes[3 * g + 1]
                if g == 1 or f == g:
                    result = 0
                elif f <= 1 or g == 0:
                    result = f
            if result >= 0:
                depth -= 1
                continue
        slot = 4 * (((f * 2654435761 + g * 3266489917 + op * 668265263) >> 7) & cache_mask)
        next_op, next_f, next_g = op, f, g
        if stage == START:
            if cache[slot] == op and cache[slot + 1] == f and cache[slot + 2] == g:
                result = cache[slot + 3]
                depth -= 1
                continue
            level = min(nodes[3 * f], nodes[3 * g])
            stack[at + 1], stack[at + 2], stack[at + 3], stack[at + 4] = f, g, LOW_FOUND, level
            if nodes[3 * f] == level:
                next_f = nodes[3 * f + 1]
            if nodes[3 * g] == level:
                next_g = nodes[3 * g + 1]
        elif stage == LOW_FOUND:
            level = stack[at + 4]
            stack[at + 5] = result
            stack[at + 3] = HIGH_FOUND
            if nodes[3 * f] == level:
                next_f = nodes[3 * f + 2]
            if nodes[3 * g] == level:
                next_g = nodes[3 * g + 2]
            if op == MINIMAL or (op == WITHOUT and nodes[3 * g] == level):
                stack[at + 3] = SECOND_PASS
        elif stage == SECOND_PASS:
            stack[at + 3] = HIGH_FOUND
            next_op, next_f = WITHOUT, result
            next_g = stack[at + 5] if op == MINIMAL else nodes[3 * g + 1]
        else:
            level, low, high = stack[at + 4], stack[at + 5], result
            if high == (low if op <= XOR else 0):
                result = low
            else:
                probe = (low * 2654435761 + high * 3266489917 + level * 668265263) >> 7
                while True:
                    probe &= table_mask
                    result = table[probe]
                    if result == 0:
                        result = count
                        count += 1
                        table[probe] = result
                        nodes[3 * result], nodes[3 * result + 1] = level, low
                        nodes[3 * result + 2] = high
                        break
                    found = 3 * result
                    if nodes[found + 1] == low and nodes[found + 2] == high:  # noqa: SIM102
                        if nodes[found] == level:
                            break
                    probe += 1
            cache[slot], cache[slot + 1], cache[slot + 2], cache[slot + 3] = op, f, g, result
            depth -= 1
            continue
        at += FRAME
        stack[at], stack[at + 1], stack[at + 2], stack[at + 3] = next_op, next_f, next_g, START
        depth += 1
    state[DEPTH], state[RESULT], state[COUNT], state[STEPS] = depth, result, count, steps
    return status


def index_nodes(nodes: Any, table: Any, count: int) -> None:
    """Fill an empty hash table, as `advance` would have."""
    table_mask = len(table) - 1
    for node in range(2, count):
        level, low, high = nodes[3 * node], nodes[3 * node + 1], nodes[3 * node + 2]
        probe = (low * 2654435761 + high * 3266489917 + level * 668265263) >> 7
        while table[probe & table_mask]:
            probe += 1
        table[probe & table_mask] = node
