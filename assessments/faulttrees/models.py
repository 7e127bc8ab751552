"""A project's fault trees, and the background analysis of those that are large."""

from functools import cached_property

from django.db import models
from django.urls import reverse

from assessments.base import Assessment
from jobs.fields import ExactJSONField
from jobs.models import JobOwner
from wearwise.faulttree import FaultTree
from wearwise.formatting import count


class StoredTree(Assessment):
    document = ExactJSONField()
    revision = models.PositiveIntegerField(default=0)
    contents = models.CharField(max_length=100)
    """Its size in words, so that a list need not load the documents."""

    def get_absolute_url(self) -> str:
        return reverse("faulttrees:detail", args=[self.pk])

    @cached_property
    def tree(self) -> FaultTree:
        return FaultTree.model_validate(self.document | {"name": self.name})

    def store(self, tree: FaultTree) -> None:
        """Save this as the next revision. The analysis of the last one goes, and its job stops."""
        self.document = tree.model_dump(mode="json", exclude_none=True)
        self.contents = (
            f"{count(len(tree.gates), 'gate')}, {count(len(tree.events), 'basic event')}"
        )
        self.revision += 1
        self.save()
        self.__dict__.pop("tree", None)
        BackgroundAnalysis.objects.filter(tree=self).delete()


class BackgroundAnalysis(JobOwner):
    """A worker's analysis of the tree's current revision. Its job's answer is an `Analysis`."""

    tree = models.OneToOneField(StoredTree, models.CASCADE, related_name="+")

    def __str__(self) -> str:
        return f"Analysis of {self.tree}"
