"""What ties the application together: settings, URLs, the Celery app and the commands."""
