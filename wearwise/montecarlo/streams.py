"""Counter-based random numbers (SplitMix64).

Draw number `n` of a stream is a function of the seed, the history, the stream and `n` alone. So
results do not depend on threads or batches, and all intervals use common random numbers.
"""

import math

import numpy as np

from wearwise.arrays import Floats
from wearwise.compiled import helper, step

# One stream for each kind of chance; factor `k` uses FACTORS + k.
FAILURES, REPAIRS, MISSES, THRESHOLDS, FACTORS = range(5)

_GOLDEN_GAMMA = np.uint64(0x9E3779B97F4A7C15)


@step
def random_bits(key: np.uint64, counter: int) -> np.uint64:
    bits = key + _GOLDEN_GAMMA * np.uint64(counter + 1)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@step
def stream_key(seed: int, history: int, stream: int) -> np.uint64:
    key: np.uint64 = random_bits(random_bits(random_bits(np.uint64(0), seed), history), stream)
    return key


@step
def uniform(key: np.uint64, counter: int) -> float:
    """A uniform random number, strictly between 0 and 1."""
    return (float(np.int64(random_bits(key, counter) >> np.uint64(12))) + 0.5) * 2.0**-52


@step
def stratified(key: np.uint64, counter: int, turn: np.uint64, strata: int) -> float:
    """Like `uniform`, turned round the unit circle by a random multiple of `turn` / 2^64.

    Histories with one key, and turns of 0, 1/n, 2/n and so on, get one draw in each nth part.
    """
    bits = random_bits(key, counter)
    multiple = np.uint64(1) + ((bits & np.uint64(0xFFF)) * np.uint64(strata - 1) >> np.uint64(12))
    return (float(np.int64((bits + turn * multiple) >> np.uint64(12))) + 0.5) * 2.0**-52


def _ziggurat_edges() -> Floats:
    """The right edges of 256 layers of equal area under exp(-x), from the base upwards."""
    area = (_TAIL + 1) * math.exp(-_TAIL)
    edges = [_TAIL + 1, _TAIL]
    while len(edges) < 256:
        edges.append(-math.log(math.exp(-edges[-1]) + area / edges[-1]))
    return np.array([*edges, 0.0])


_TAIL = 7.697117470131487
_EDGES = _ziggurat_edges()


@step
def exponential(bits: np.uint64) -> float:
    """A wait of mean 1, by the ziggurat method, which mostly avoids a logarithm.

    The usual path reads only the low 40 bits, so the caller may use the other 24.
    """
    layer = bits & np.uint64(0xFF)
    wait: float = (np.uint32(bits >> np.uint64(8)) + 0.5) * 2.0**-32 * _EDGES[layer]
    return wait if wait < _EDGES[layer + np.uint64(1)] else _beyond_the_core(bits, wait)


@helper
def _beyond_the_core(bits: np.uint64, wait: float) -> float:
    layer = np.int64(bits & np.uint64(0xFF))
    if layer == 0:
        return _TAIL - math.log(uniform(bits, 0))
    floor, ceiling = math.exp(-_EDGES[layer]), math.exp(-_EDGES[layer + 1])
    accepted = floor + uniform(bits, 0) * (ceiling - floor) < math.exp(-wait)
    return wait if accepted else -math.log(uniform(bits, 1))
