"""The whole robustness analysis of the case study, on two threads."""

from benchmarks.timing import median_seconds
from wearwise.examples import load_example
from wearwise.montecarlo import warm_up
from wearwise.robustness import analyse

if __name__ == "__main__":
    study = load_example("circuit-breaker")
    warm_up()
    print(f"Robustness analysis: {median_seconds(lambda: analyse(study, threads=2), 3):.1f} s")
