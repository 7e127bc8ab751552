"""Sends plain-text mail, if a mail server is set."""

import logging
import smtplib
from collections.abc import Mapping
from typing import Any

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.template.loader import render_to_string

logger = logging.getLogger(__name__)

LONGEST_SUBJECT = 150


class MailError(Exception):
    """The mail server did not take a message. The text says why, and is fit for a page."""


def is_set_up() -> bool:
    return settings.MAIL_SERVER is not None


def compose(address: str, subject: str, template: str, context: Mapping[str, Any]) -> EmailMessage:
    """A message to one person. The subject may hold users' text; it is made one line."""
    subject = " ".join(subject.split())[:LONGEST_SUBJECT]
    body = render_to_string(template, {"site": settings.PUBLIC_URL, **context}).strip() + "\n"
    return EmailMessage(subject, body, to=[address], headers={"Auto-Submitted": "auto-generated"})


def send(message: EmailMessage) -> None:
    """Hand the message to the mail server. A failure is logged, and raised as `MailError`."""
    if (server := settings.MAIL_SERVER) is None:
        raise MailError("No mail server is set.")
    message.from_email = server.sender
    message.connection = get_connection(**server.connection)
    try:
        message.send()
    except (OSError, ValueError) as error:  # smtplib's errors are OSErrors
        reason = _reason(error)
        logger.error("Mail to %s was not sent. %s (%s)", message.to[0], reason, error)
        raise MailError(reason) from error


def _reason(error: Exception) -> str:
    match error:
        case smtplib.SMTPRecipientsRefused() | ValueError():
            return "The mail server refused that address."
        case smtplib.SMTPAuthenticationError():
            return "The mail server refused the user name or password in WEARWISE_SMTP_URL."
        case smtplib.SMTPNotSupportedError():
            return "The mail server lacks the encryption or login that WEARWISE_SMTP_URL asks for."
        case smtplib.SMTPResponseException():
            return "The mail server refused the message."
    return "The mail server cannot be reached."
