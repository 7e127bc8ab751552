"""A job goes with the row that owns it, even while workers are busy with it."""

from typing import Any

from django.apps import apps
from django.db.models.signals import post_delete, pre_delete

from jobs.models import Job, JobOwner
from jobs.queue import cancel


def connect_signals() -> None:
    pre_delete.connect(_stop_job, sender=Job)
    for model in apps.get_models():
        if issubclass(model, JobOwner):
            post_delete.connect(_delete_job, sender=model)


def _stop_job(instance: Job, **_: Any) -> None:
    # Otherwise a worker could add pieces between the deletion of the pieces and of the job.
    cancel(instance)


def _delete_job(instance: JobOwner, **_: Any) -> None:
    Job.objects.filter(pk=instance.job_id).delete()
