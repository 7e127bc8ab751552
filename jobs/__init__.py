"""Run any `wearwise.plans.Plan` on Celery, with the database as the durable queue."""
