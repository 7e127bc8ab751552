import subprocess
import sys

from tests.processes import ROOT

# In a process of its own, since this one has long loaded everything.
GAUSSIAN_AND_EXACT = """
from numba.core.event import install_recorder
from tests.wearwise.montecarlo.builders import chain
from wearwise.montecarlo import simulate, warm_up

bell = {"kind": "gaussian", "mean": 500, "sd": 50}
study = chain([0, 0, 0.01], [bell, 300], ["none", "none", "replace"])
warm_up(study)
with install_recorder("numba:compiler_lock") as compiling:
    simulate(study, [400], trials=2)
assert not compiling.buffer
"""


def test_nothing_is_left_to_compile_or_load_for_a_study_that_was_warmed_up():
    subprocess.run([sys.executable, "-c", GAUSSIAN_AND_EXACT], cwd=ROOT, check=True, timeout=240)
