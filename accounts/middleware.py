"""Requires a login for every view that is not marked `login_not_required`."""

from collections.abc import Callable
from typing import Any

from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.urls import reverse


class LoginMiddleware(LoginRequiredMiddleware):
    def handle_no_permission(self, request: HttpRequest, view_func: Callable[..., Any]) -> Any:
        """Redirect to the login page. A script gets 401 instead, so that it can keep the input."""
        if _comes_from_script(request):
            return HttpResponse(
                "Your login has expired.",
                status=401,
                content_type="text/plain",
                headers={"X-Login-Url": reverse("accounts:login")},
            )
        if request.method == "POST":
            # Return to the form's page, since its target may take nothing but a POST.
            return redirect_to_login(request.headers.get("Referer", "/"))
        return super().handle_no_permission(request, view_func)


def _comes_from_script(request: HttpRequest) -> bool:
    # Browsers send Sec-Fetch-Mode only over HTTPS and to localhost.
    headers = request.headers
    return (
        "HX-Request" in headers
        or "X-CSRFToken" in headers
        or headers.get("Accept") == "text/event-stream"
        or headers.get("Sec-Fetch-Mode", "navigate") != "navigate"
    )
