"""The web application, as an ASGI server loads it: static files in front of Django."""

from django.conf import settings
from django.contrib.staticfiles.finders import get_finders
from servestatic import ServeStaticASGI

from portal.bootstrap import set_up_django
from portal.handler import Handler

set_up_django()

# Browsers revalidate each file, so an upgrade never meets a stale script.
application = ServeStaticASGI(
    Handler(), autorefresh=settings.DEBUG, max_age=0, allow_all_origins=False
)
for _root in {storage.path("") for finder in get_finders() for _, storage in finder.list([])}:
    application.add_files(_root, settings.STATIC_URL)
