"""An edit's round trip (target: 100 ms at the 95th percentile) and the preview (300 ms).

Against a real `serve`, over HTTP. A round trip is what the page does for an answer: it posts it,
and gets itself back. Every edit changes the model, so no cache serves a finding or a preview.
"""

import json
import statistics
import sys
import tempfile
from http.client import HTTPConnection
from time import perf_counter
from urllib.parse import urlencode, urlsplit

from tests.backstage import backstage
from tests.elicitation.grids import grid_study
from tests.elicitation.pages import Controls
from tests.processes import environment, serving
from wearwise.examples import example_document

EDIT_TARGET, PREVIEW_TARGET = 0.1, 0.3
EDITS, PREVIEWS = 40, 20
SET_UP = """
from django.conf import settings
from django.test import Client
from accounts.models import Project, Role, User
from elicitation.studies.edits import create_study

project, analyst = Project.objects.create(name="Benchmark"), User.objects.create(username="analyst")
project.memberships.create(user=analyst, role=Role.ANALYST)
client = Client()
client.force_login(analyst)
result = f"{settings.SESSION_COOKIE_NAME}={client.session.session_key}"
"""


class Browser:
    def __init__(self, url: str, session: str) -> None:
        token = "0" * 32
        self.connection = HTTPConnection(urlsplit(url).netloc)
        self.headers = {
            "Cookie": f"{session}; csrftoken={token}",
            "X-CSRFToken": token,
            "Content-Type": "application/x-www-form-urlencoded",
        }

    def fetch(self, path: str, post: dict[str, str] | None = None) -> str:
        method, body = ("POST", urlencode(post)) if post else ("GET", None)
        self.connection.request(method, path, body, self.headers)
        response = self.connection.getresponse()
        text = response.read().decode()
        assert response.status == 200, text
        return text

    def edit(self, study_id: int, interview: str, title: str, text: str) -> float:
        path = f"/studies/{study_id}/interviews/{interview}/?part=model"
        post = Controls(self.fetch(path)).post_for(title, "", {"text": text, "with-page": ""})
        start = perf_counter()
        reply = json.loads(self.fetch(path, post))
        seconds = perf_counter() - start
        assert reply["revision"] > int(post["revision"]) and reply["page"], reply
        return seconds

    def preview(self, study_id: int, number: int) -> float:
        self.edit(study_id, "parameters", "Cost (Inspection)", str(900 + number))
        start = perf_counter()
        assert "chart-plot" in self.fetch(f"/studies/{study_id}/preview/")
        return perf_counter() - start


def measure(browser: Browser, study_id: int, state: str, level: str, cell: str) -> bool:
    edits = {
        "states": (f"What an inspection finds ({state})", "Marks of depth {}"),
        "factors": (f"Shape ({level})", "triangle; 0; 0; 50.{}1"),
        "ageing": (f"Lasts ({cell})", "about 1{} working weeks"),
        "maintenance": ("Schedule", "{schedule}"),
        "parameters": ("Cost (Inspection)", "3{}"),
    }
    met = True
    for interview, (title, text) in edits.items():
        texts = (text.format(n, schedule=("calendar", "restart")[n % 2]) for n in range(EDITS))
        times = [browser.edit(study_id, interview, title, one) for one in texts]
        met &= _report(f"edit in {interview}", times) <= EDIT_TARGET
    browser.preview(study_id, PREVIEWS)  # The first may compile.
    times = [browser.preview(study_id, number) for number in range(PREVIEWS)]
    return _report("preview", times) <= PREVIEW_TARGET and met


def _report(what: str, times: list[float]) -> float:
    """Print the median and the 95th percentile of these seconds, and give the latter."""
    median, slow = statistics.median(times), statistics.quantiles(times, n=20)[-1]
    print(f"  {what:<20}median {1e3 * median:4.0f} ms, 95th {1e3 * slow:4.0f} ms")
    return slow


def main() -> int:
    cases = [
        (
            example_document("circuit-breaker"),
            "Worn",
            "Interrupted current: Good",
            "Worn, if Interrupted current is Good",
        ),
        (
            grid_study(6, 4),
            "State 2",
            "Load 1: Low",
            "State 1, if Load 1 is Low, Load 2 is Low, Load 3 is Low and Load 4 is Low",
        ),
    ]
    met = True
    with tempfile.TemporaryDirectory() as data:
        env = environment(data)
        with serving(env) as server, backstage(env) as run:
            session = run(SET_UP)
            for document, *subjects in cases:
                study_id = run(f"result = create_study(project, analyst, {document!r}).pk")
                print(f"{document['name']}, {len(document['ageing']['rules'])} ageing rules")
                met &= measure(Browser(server.url, session), study_id, *subjects)
    print(
        f"Targets: {1e3 * EDIT_TARGET:.0f} ms and {PREVIEW_TARGET:g} s:", "met" if met else "MISSED"
    )
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
