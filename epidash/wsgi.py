"""The entry point for a WSGI server: `gunicorn epidash.wsgi:application`."""

from epidash.web.application import create_application

application = create_application()
