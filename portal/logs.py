"""Log lines that are safe to pass on: invitation and sharing links are left out of them."""

import logging
import re

# A secret link holds 32 random bytes in URL-safe Base64. One that a mail program has cut short
# or run into the next word is hidden too, as is one quoted in a `next` parameter.
_TOKEN = re.compile(r"(/|%2F)(?=[\w-]*(?-i:[A-Z]))[\w-]{32,}", re.ASCII | re.IGNORECASE)


class RedactingFormatter(logging.Formatter):
    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s: %(message)s")

    def format(self, record: logging.LogRecord) -> str:
        return _TOKEN.sub(r"\1[hidden]", super().format(record))


def name_outage(record: logging.LogRecord) -> bool:
    """Replace a request's traceback by its cause, if that is the disk or the database."""
    from portal.database import explain  # late, because the settings import this module

    error = record.exc_info[1] if record.exc_info else None
    if error and (explanation := explain(error)):
        record.msg = f"{record.getMessage()}: {explanation}"
        record.args = record.exc_info = None
    return True


def explain_unknown_host(record: logging.LogRecord) -> bool:
    """Replace Django's traceback and its advice to edit a setting."""
    complaint = record.getMessage().partition(" You may need")[0]
    record.msg = f"{complaint} If that is this server's address, set WEARWISE_URL to it."
    record.args = record.exc_info = None
    return True
