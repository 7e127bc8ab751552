"""Celery's settings. Only the broker differs between an embedded worker and separate ones."""

from django.conf import settings

imports = ("jobs.tasks",)
task_ignore_result = True
broker_connection_retry_on_startup = True
broker_connection_max_retries = None
# The memory broker is polled, once a second unless told otherwise.
broker_transport_options = (
    {"global_keyprefix": settings.REDIS_PREFIX}
    if settings.REDIS_URL
    else {"polling_interval": 0.03}
)
# A worker's queue holds only calls meant for it. With a limit, it would stall on late acks.
worker_prefetch_multiplier = 0
worker_cancel_long_running_tasks_on_connection_loss = True  # none is acknowledged late
worker_enable_remote_control = False
worker_hijack_root_logger = False
