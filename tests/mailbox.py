"""A real mail server on the loopback address, which keeps what it receives."""

from contextlib import contextmanager
from email import message_from_bytes, policy

from aiosmtpd.controller import Controller

from tests.processes import free_port


class Mailbox(list):
    """The messages received. While `refusing`, it takes none."""

    refusing = False

    async def handle_DATA(self, server, session, envelope):
        if self.refusing:
            return "451 Try again later"
        self.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"

    def take(self):
        """The messages since the last call, as (recipient, subject, text)."""
        taken = [(each["To"], each["Subject"].strip(), each.get_content()) for each in self]
        self.clear()
        return taken


@contextmanager
def mail_server():
    """Gives the mailbox, whose `variables` make Wearwise send to it."""
    port = free_port()
    mailbox = Mailbox()
    mailbox.variables = {
        "WEARWISE_SMTP_URL": f"smtp+plain://127.0.0.1:{port}",
        "WEARWISE_MAIL_FROM": "Wearwise <wearwise@example.com>",
    }
    controller = Controller(mailbox, hostname="127.0.0.1", port=port, server_hostname="localhost")
    controller.start()
    try:
        yield mailbox
    finally:
        controller.stop()
