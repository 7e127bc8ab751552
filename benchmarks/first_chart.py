"""From the click that starts a run to its first chart in Chromium. The target is 1 s.

Each first run is on a newly started `wearwise serve`, in a browser with an empty cache.
"""

import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from tests.browser.conftest import BROWSERS, STAY_OFFLINE
from tests.jobs.installations import Installation
from tests.people import NEW_STUDY
from tests.processes import WEARWISE

STARTS = 3
TARGET_SECONDS = 1.0
# By the browser's own clock, which the driver's delays cannot touch.
STOPWATCH = """
addEventListener("click", () => (sessionStorage.clicked = Date.now()), true);
addEventListener("chart:drawn", () => (window.drawn ??= Date.now()));
new MutationObserver(() => {
  if (document.getElementById("optimum")) window.answered ??= Date.now();
}).observe(document, { childList: true, subtree: true });
"""


def time_a_run(page: Page, study_id: int) -> tuple[float, float]:
    """Seconds to the first chart, and to the optimum."""
    page.goto(f"/studies/{study_id}/runs/", wait_until="networkidle")
    page.get_by_role("button", name="Find the best interval").click()
    page.locator("#optimum").wait_for()
    page.locator("figure[data-drawn]").first.wait_for()
    chart, optimum = page.evaluate("[drawn, answered].map((at) => at - sessionStorage.clicked)")
    return chart / 1000, optimum / 1000


def main() -> int:
    first, second = [], []
    with sync_playwright() as playwright:
        program = next(filter(None, map(shutil.which, BROWSERS)), None)
        browser = playwright.chromium.launch(executable_path=program, args=STAY_OFFLINE)
        for _ in range(STARTS):
            with (
                tempfile.TemporaryDirectory() as folder,
                Installation(Path(folder), program=WEARWISE) as site,
            ):
                site.open()
                page = browser.new_page(base_url=site.server.url)
                page.add_init_script(STOPWATCH)
                for name, value in site.analyst.session.items():
                    page.context.add_cookies(
                        [{"name": name, "value": value, "url": site.server.url}]
                    )
                first.append(time_a_run(page, site.backstage(NEW_STUDY)))
                second.append(time_a_run(page, site.backstage(NEW_STUDY)))
                page.close()
    for name, timings in ("first run", first), ("second run", second):
        charts, optima = zip(*timings, strict=True)
        print(
            f"{name:10}  first chart {statistics.median(charts):.2f} s "
            f"(worst of {STARTS}: {max(charts):.2f} s)   optimum {statistics.median(optima):.2f} s"
        )
    return int(statistics.median(chart for chart, _ in first) > TARGET_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
