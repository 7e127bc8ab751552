"""The web application, as an ASGI server loads it: static files in front of Django."""

from portal.bootstrap import set_up_django

set_up_django()

from portal.handler import Handler  # noqa: E402
from portal.static_files import StaticFiles  # noqa: E402

application = StaticFiles(Handler())
