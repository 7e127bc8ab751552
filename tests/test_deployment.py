"""Runs the commands of docker-compose.yml, without Docker, on real PostgreSQL and Redis."""

import json
import re
import shutil
import subprocess
import sys
from contextlib import ExitStack

import httpx
import pytest
from django.urls import reverse
from ruamel.yaml import YAML

from tests import processes
from tests.people import wait_until
from tests.processes import ROOT, Process, environment, free_port, lacking, wearwise

COMPOSE = ROOT / "docker-compose.yml"
SERVICES = YAML(typ="safe").load(COMPOSE)["services"]
ADDRESS = "https://wearwise.example.com"
DOT_ENV = {"WEARWISE_URL": ADDRESS, "POSTGRES_PASSWORD": "pg", "REDIS_PASSWORD": "rd", "TZ": "UTC"}
ACCOUNT = {"name": "Analyst", "username": "analyst"}
PASSWORD = "worn contacts arc"


def test_the_compose_file_follows_the_specification():
    check = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec"]
    subprocess.run([*check, COMPOSE], check=True)


def test_every_service_is_watched_and_no_secret_has_a_default():
    assert all("healthcheck" in service for service in SERVICES.values())
    assert [name for name, service in SERVICES.items() if "ports" in service] == ["web"]
    assert set(re.findall(r"\$\{\w*PASSWORD(..)", COMPOSE.read_text())) == {":?"}


def test_the_image_runs_the_web_command_and_not_as_root():
    dockerfile = (ROOT / "Dockerfile").read_text()
    assert json.loads(re.search(r"^CMD (.*)", dockerfile, re.M)[1]) == SERVICES["web"]["command"]
    assert re.findall(r"^USER (.*)", dockerfile, re.M) == ["wearwise"]


def test_production_settings_pass_django_s_checks(tmp_path):
    env = environment(tmp_path, WEARWISE_URL=ADDRESS)
    done = wearwise("check", "--deploy", "--fail-level", "WARNING", env=env)
    assert "no issues (0 silenced)" in done.stdout, done.stderr


class Proxy(httpx.HTTPTransport):
    """Stands in for the reverse proxy that ends HTTPS."""

    def __init__(self, port):
        super().__init__()
        self.port = port

    def handle_request(self, request):
        url = request.url.copy_with(scheme="http", host="127.0.0.1", port=self.port)
        headers = [*request.headers.items(), ("X-Forwarded-Proto", request.url.scheme)]
        forwarded = httpx.Request(request.method, url, headers=headers, stream=request.stream)
        return super().handle_request(forwarded)


class Deployment:
    """The compose file's services, changed only to use loopback and free ports."""

    def __init__(self, stack, folder):
        self.stack, self.folder = stack, folder
        self.web_port, self.redis_port = free_port(), free_port()
        self.database = stack.enter_context(processes.scratch_postgresql())

    def local(self, text):
        text = re.sub(r"\$\{(\w+)[^}]*\}", lambda variable: DOT_ENV.get(variable[1], ""), text)
        text = text.replace("0.0.0.0", "127.0.0.1").replace("8000", str(self.web_port))
        text = text.replace("redis-cli", f"redis-cli -p {self.redis_port}")
        text = text.replace("@redis:6379", f"@127.0.0.1:{self.redis_port}")
        return self.database if "@postgres:5432" in text else text

    def env(self, service):
        variables = {k: self.local(v) for k, v in SERVICES[service]["environment"].items()}
        return environment(self.folder / service, **variables)

    def command(self, words):
        program, *args = map(self.local, words)
        ours = {"wearwise": processes.WEARWISE, "python": [sys.executable]}
        return [*ours.get(program, [program]), *args]

    def up(self, service, *more):
        command = self.command(SERVICES[service]["command"])
        process = Process(*more, program=command, env=self.env(service), cwd=self.folder)
        return self.stack.enter_context(process)

    def is_healthy(self, service):
        kind, *words = SERVICES[service]["healthcheck"]["test"]
        command = self.command(["sh", "-c", *words] if kind == "CMD-SHELL" else words)
        dead_proxy = {
            "http_proxy": f"http://127.0.0.1:{free_port()}",
            "no_proxy": "",
            "NO_PROXY": "",
        }
        env = self.env(service) | dead_proxy
        return subprocess.run(command, env=env, capture_output=True).returncode == 0


@pytest.fixture
def deployment(tmp_path):
    if not shutil.which("redis-server"):
        lacking("the redis-server program")
    with ExitStack() as stack:
        yield Deployment(stack, tmp_path)


def test_a_team_s_server_starts_and_finishes_a_run(deployment):
    redis = deployment.up("redis", "--bind", "127.0.0.1", "--port", deployment.redis_port)
    redis.wait_for("Ready to accept connections")
    assert deployment.is_healthy("redis")
    assert not deployment.is_healthy("web")
    web = deployment.up("web")
    link = web.wait_for(rf"first account: ({ADDRESS}\S+)")[1]
    assert deployment.is_healthy("web")
    assert not deployment.is_healthy("worker")
    deployment.up("worker")
    deployment.up("worker")

    browser = httpx.Client(
        base_url=ADDRESS, transport=Proxy(deployment.web_port), follow_redirects=True, timeout=60
    )

    def post(url, **form):
        headers = {"X-CSRFToken": browser.cookies["csrftoken"], "Origin": ADDRESS}
        return browser.post(url, data=form, headers=headers).raise_for_status()

    assert browser.get(link.replace("https:", "http:")).url == link
    home = post(link, **ACCOUNT, password1=PASSWORD, password2=PASSWORD)
    assert "max-age" in home.headers["Strict-Transport-Security"]
    assert all(cookie.secure for cookie in browser.cookies.jar)
    wait_until(lambda: browser.get("/health/").json()["workers"] == 2, seconds=120)
    assert deployment.is_healthy("worker")

    post("/examples/", example="circuit-breaker")
    post(reverse("runs:start", args=[1]), intervals="2000, 3500, 5000", trials=500, seed=1)
    wait_until(lambda: "Inspect every" in browser.get("/").text, seconds=120)

    log = web.output.partition("is ready at")[2]
    assert '"POST /welcome/[hidden]/ HTTP/1.1" 302' in log
    assert link.split("/")[-2] not in log
    assert "Traceback" not in log
    browser.close()
