"""Celery's settings. Only the broker differs between an embedded worker and separate ones."""

import socket

from django.conf import settings

imports = ("jobs.tasks",)
task_ignore_result = True
task_default_queue = "wearwise"  # never Celery's own default, which other applications use
broker_connection_retry_on_startup = True
broker_connection_max_retries = None
# The memory broker is polled, once a second unless told otherwise.
_MEMORY = {"polling_interval": 0.03}
# A connection that a firewall or a failover drops silently would otherwise be waited on for ever.
_KEEPALIVE = {"TCP_KEEPIDLE": 10, "TCP_KEEPINTVL": 5, "TCP_KEEPCNT": 3}
_REDIS = {
    "global_keyprefix": settings.REDIS_PREFIX,
    "socket_connect_timeout": 5,
    "socket_timeout": 5,
    "health_check_interval": min(5, settings.JOB_LEASE_SECONDS),  # also limits an idle wait
    "socket_keepalive": True,
    "socket_keepalive_options": {
        getattr(socket, name): value for name, value in _KEEPALIVE.items() if hasattr(socket, name)
    },
}
broker_transport_options = _REDIS if settings.REDIS_URL else _MEMORY
# A worker's queue holds only calls meant for it. With a limit, it would stall on late acks.
worker_prefetch_multiplier = 0
worker_cancel_long_running_tasks_on_connection_loss = True  # none is acknowledged late
worker_enable_remote_control = False
worker_hijack_root_logger = False
