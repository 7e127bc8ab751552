"""An invented study, and a register's pages as a person would use them."""

from html import unescape

from django.urls import reverse

from plant.units.histories import evidence_of


def bearing(**changes):
    def state(name, rate, action, symptoms, low, high):
        limits = {"Vibration": {"low": low, "high": high}}
        return {
            "name": name,
            "failure_rate": rate,
            "action": action,
            "symptoms": symptoms,
            "limits": limits,
        }

    return {
        "name": "Bearing",
        "clock": {"hours_per_day": 24, "days_per_month": 30, "months_per_year": 12},
        "mission": 86_400,
        "currency": "EUR",
        "objective": "cost",
        "current_interval": 17_280,
        "indicators": [{"name": "Vibration", "unit": "mm/s"}],
        "states": [
            state("Good", 1e-6, "none", "Runs quietly", 0, 3),
            state("Worn", 6e-6, "none", "Hums", 3, 7),
            state("Bad", 2e-4, "replace", "Rattles and runs hot", 7, 50),
        ],
        "ageing": {
            "range": [0, 40_000],
            "sets": {"Long": [18_000, 26_000, 34_000], "Short": [10_000, 14_000, 18_000]},
            "rules": [{"state": "Good", "then": "Long"}, {"state": "Worn", "then": "Short"}],
        },
        "actions": {
            "inspection": {"duration": 4, "cost": 200},
            "preventive_replacement": {"duration": 16, "cost": 2000},
            "corrective_replacement": {"duration": 80, "cost": 15_000},
        },
    } | changes


def with_oils():
    """The same, where units with mineral oil wear four times as fast."""
    oil = {
        "name": "Oil",
        "range": [0, 1],
        "sets": {"ester": 0, "mineral": 1},
        "nominal": 0,
        "categorical": True,
        "process": {"kind": "fleet", "shares": {"ester": 1, "mineral": 1}},
    }
    document = bearing(factors=[oil])
    ageing = document["ageing"]
    ageing["sets"] |= {f"{name}/4": [x / 4 for x in own] for name, own in ageing["sets"].items()}
    ageing["rules"] = [
        {"state": rule["state"], "if": {"Oil": level}, "then": rule["then"] + suffix}
        for rule in ageing["rules"]
        for level, suffix in (("ester", ""), ("mineral", "/4"))
    ]
    return document


def text_of(response):
    assert response.status_code == 200
    return unescape(response.content.decode())


def findings(study):
    """What learning would be given, in order of time."""
    records = sorted(evidence_of(study).records, key=lambda each: (each.unit, each.time, each.row))
    return [(each.unit.split(" (")[0], each.event, each.state) for each in records]


class Pages:
    def __init__(self, client, register):
        self.client, self.register = client, register

    def get(self, name, pk=None, **query):
        return text_of(self.client.get(self.url(name, pk), query, follow=True))

    def post(self, name, pk=None, **data):
        return text_of(self.client.post(self.url(name, pk), data, follow=True))

    def url(self, name, pk=None):
        return reverse(f"units:{name}", args=[pk or self.register.pk])

    def listing(self, **query):
        return text_of(self.client.get(self.register.get_absolute_url(), query))

    def preview(self, text, name="import", **answers):
        address = self.client.post(self.url(name), {"text": text}).url
        return text_of(self.client.post(address, {"x": ""} | answers, follow=True))

    def take(self, text, name="import", **answers):
        return self.preview(text, name, save="", **answers)

    def unit(self, tag):
        return self.register.units.get(tag=tag)

    def log(self):
        return list(self.register.log.values_list("text", flat=True))
