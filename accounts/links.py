"""Full URLs, for links that are sent to other people."""

from urllib.parse import urlsplit

from django.conf import settings
from django.http import HttpRequest


def absolute_url(request: HttpRequest, path: str) -> str:
    return settings.PUBLIC_URL + path if settings.PUBLIC_URL else request.build_absolute_uri(path)


def is_local(request: HttpRequest) -> bool:
    """Whether these URLs work only on the computer that runs Wearwise."""
    return urlsplit(absolute_url(request, "/")).hostname in ("localhost", "127.0.0.1", "::1")
