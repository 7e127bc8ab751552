"""Celery's settings, the same embedded and with Redis."""

imports = ("jobs.tasks",)
task_ignore_result = True
broker_connection_retry_on_startup = True
broker_connection_max_retries = None
# The memory broker is polled, once a second unless told otherwise. Redis rounds this up.
broker_transport_options = {"polling_interval": 0.05}
# A worker's queue holds only calls meant for it. With a limit, it would stall on late acks.
worker_prefetch_multiplier = 0
worker_enable_remote_control = False
worker_hijack_root_logger = False
