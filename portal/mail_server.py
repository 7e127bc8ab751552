"""The mail server, read from WEARWISE_SMTP_URL and WEARWISE_MAIL_FROM."""

import os
from email.utils import parseaddr
from typing import Any, NamedTuple
from urllib.parse import unquote, urlsplit

from wearwise.errors import InputError

PORTS = {"smtp": 587, "smtps": 465, "smtp+plain": 25}
TIMEOUT_SECONDS = 10


class MailServer(NamedTuple):
    sender: str
    connection: dict[str, Any]
    """The arguments of Django's SMTP backend."""


def from_environment(public_url: str) -> MailServer | None:
    """None if no mail is to be sent. No message repeats the address, which holds a password."""
    url = os.environ.get("WEARWISE_SMTP_URL")
    if not url:
        return None
    connection = _connection(url)
    if not public_url:
        raise InputError(
            "Mail holds links to Wearwise, so WEARWISE_SMTP_URL needs WEARWISE_URL too: "
            "the address that people type, such as https://wearwise.example.com."
        )
    sender = os.environ.get("WEARWISE_MAIL_FROM", "")
    if not sender.isprintable() or "@" not in parseaddr(sender)[1]:
        raise InputError(
            "Set WEARWISE_MAIL_FROM to the address that mail comes from, "
            "such as Wearwise <wearwise@example.com>."
        )
    return MailServer(sender, connection)


def _connection(url: str) -> dict[str, Any]:
    refusal = InputError(
        "WEARWISE_SMTP_URL must look like smtp://user:password@host:587 (STARTTLS), "
        "smtps://user:password@host:465 (TLS) or smtp+plain://host:25 (not encrypted). "
        "Write signs such as / and # in a password as %2F and %23."
    )
    try:
        parts = urlsplit(url)
        port = parts.port
    except ValueError:
        raise refusal from None
    surplus = parts.path.strip("/") or parts.query or parts.fragment
    if parts.scheme not in PORTS or not parts.hostname or surplus:
        raise refusal
    return {
        "host": parts.hostname,
        "port": port or PORTS[parts.scheme],
        "username": unquote(parts.username or ""),
        "password": unquote(parts.password or ""),
        "use_tls": parts.scheme == "smtp",
        "use_ssl": parts.scheme == "smtps",
        "timeout": TIMEOUT_SECONDS,
    }
