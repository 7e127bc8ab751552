"""Walks every route by GET and POST, as each role, as an outsider and as nobody."""

import re
from collections import Counter
from copy import deepcopy

import pytest
from django.test import Client

from tests.routes import ANYONE, MEMBERS
from tests.world import DECLARATIONS, every_route, furnish, new_world, visit

# What the content security policy would block, unnoticed by a test without a browser.
INLINE_OR_FOREIGN_SCRIPT = re.compile(
    rb"""<script(?![^>]*\s(?:src="/static/|type="application/json"))[^>]*>|<\w[^<>]*\s(?:on[a-z]+|hx-on\S*)=["']"""
)

pytestmark = pytest.mark.filterwarnings("ignore:StreamingHttpResponse must consume")


def test_every_route_is_declared():
    declared = {route.name for module in DECLARATIONS.values() for route in module.ROUTES}
    routes = Counter(name for name, _ in every_route())
    assert sorted(routes.keys() - declared) == [], "Declare these in tests/routes/"
    assert sorted(declared - routes.keys()) == [], "These are declared, but do not exist"
    assert [name for name, uses in routes.items() if uses > 1] == [], "Give each its own name"


@pytest.mark.parametrize("app", DECLARATIONS)
def test_each_route_admits_exactly_those_declared(app, outsider):
    world = new_world()
    people = {"outsider": outsider} | {role: getattr(world, role) for role in MEMBERS}
    clients = {who: Client(raise_request_exception=False) for who in sorted(ANYONE)}
    for who, user in people.items():
        clients[who].force_login(user)
    logins = {who: deepcopy(client.cookies) for who, client in clients.items()}

    faults = []
    for route, path in furnish(world, DECLARATIONS[app]):
        for method in ("get", "post"):
            for who, client in clients.items():
                client.cookies = deepcopy(logins[who])  # the last route may have logged out
                response = visit(client, method, path, route.data)
                if fault := fault_in(response, who, getattr(route, method)):
                    faults.append(f"{route.name}: {method.upper()} {path} as {who} {fault}")
    assert not faults, "\n".join(faults)


def fault_in(response, who, allowed):
    status = response.status_code
    to_login = status == 302 and response.url.startswith("/login/?next=")
    if who in allowed:
        if to_login or status >= 500 or status in (401, 403, 404, 405):
            return f"should work, but gave {status} {response.exc_info or ''}"
        if "script-src 'self'" not in response["Content-Security-Policy"].split("; "):
            return "has a lax content security policy"
        is_page = response.get("Content-Type", "").startswith("text/html")
        script = is_page and INLINE_OR_FOREIGN_SCRIPT.search(response.body)
        return script and f"holds an inline or foreign script: {script[0]!r}"
    if not allowed:
        refused = to_login or status in (403, 404, 405)
    elif who == "nobody":
        refused = to_login
    else:
        refused = status == (404 if who == "outsider" else 403)
    return None if refused else f"should be refused in the usual way, but gave {status}"
