"""Reviewing the circuit breaker, as its pages do."""

from django.urls import reverse

from elicitation.review.reviews import Review
from elicitation.studies import edits

RULE = "Worn · Heavy"


def standing_of(stored, title=RULE):
    return next(each for each in Review(stored).standings if each.item.title == title)


def send(client, stored, name, seen, **more):
    """Post what the page sends for an item as it was `seen`."""
    item = seen.item
    fields = {"key": item.key, "anchor": seen.anchor, "title": item.title, "digest": item.digest}
    fields |= {"digests": item.digest, **more}
    url = reverse(f"review:{name}", args=[stored.pk])
    return client.post(url, fields, headers={"Accept": "application/json"})


def overrule(client, stored, reason="The test bench says otherwise", request=None):
    """Overrule this request, or else the study's latest."""
    request = request or stored.verdicts.filter(kind="requested").last()
    url = reverse("review:overrule", args=[stored.pk, request.pk])
    return client.post(url, {"reason": reason, "seen": request.pk})


def conclude(stored, analyst, then):
    with edits.editing_document(stored, analyst, "Changed a rule") as document:
        document["ageing"]["rules"][3]["then"] = then


def text_of(client, name, stored, **query):
    return client.get(reverse(f"review:{name}", args=[stored.pk]), query).text


def everything(stored):
    return {each.item.digest for each in Review(stored).standings}
