"""A TCP relay on loopback, which a test puts in front of a service in order to break the line."""

import socket
import threading
from contextlib import suppress
from urllib.parse import urlsplit


class Relay:
    """Passes connections to its own `url` on to the service at `service_url`."""

    def __init__(self, service_url):
        service = urlsplit(service_url)
        self._service = (service.hostname, service.port or 5432)
        self._listener = socket.create_server(("127.0.0.1", 0))
        login, at, _ = service.netloc.rpartition("@")
        netloc = f"{login}{at}127.0.0.1:{self._listener.getsockname()[1]}"
        self.url = service._replace(netloc=netloc).geturl()
        self._ends, self._silent, self._state = [], set(), "open"
        threading.Thread(target=self._accept, daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.cut()
        for end in (self._listener, *self._ends):
            with suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)
            end.close()

    def cut(self):
        """Close every connection, and each new one, as a service that has stopped does."""
        self._state = "cut"
        for end in self._ends:
            with suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)

    def silence(self):
        """Drop all that the present connections carry, for good and without closing them."""
        self._silent.update(self._ends)

    def mend(self):
        self._state = "open"

    def _accept(self):
        with suppress(OSError):
            while True:
                near, _ = self._listener.accept()
                if self._state == "cut":
                    near.close()
                    continue
                try:
                    far = socket.create_connection(self._service)
                except OSError:
                    near.close()
                    continue
                self._ends += [near, far]
                for pair in ((near, far), (far, near)):
                    pair[0].setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    threading.Thread(target=self._pass_on, args=pair, daemon=True).start()

    def _pass_on(self, source, target):
        with suppress(OSError):
            while data := source.recv(65536):
                if source not in self._silent:
                    target.sendall(data)
        with suppress(OSError):
            if source not in self._silent:
                target.shutdown(socket.SHUT_RDWR)
