"""The web application, as an ASGI server loads it."""

from django.core.asgi import get_asgi_application

from portal.bootstrap import set_up_django

set_up_django()
application = get_asgi_application()
