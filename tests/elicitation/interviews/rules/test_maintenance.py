from elicitation.interviews.rules.timelines import stretches
from elicitation.studies.rows import document_of
from tests.elicitation.studies_alike import meaning
from wearwise.examples import example_document
from wearwise.study.beginning import USUAL_SPREAD

PUMP = example_document("slurry-pump")


def shapes(factor):
    return {
        f"Shape ({factor['name']}: {level})": "; ".join(map(str, ["trapezoid", *corners]))
        for level, corners in factor["sets"].items()
    }


def subject(rule, title):
    conditions = " and ".join(f"{factor} is {level}" for factor, level in rule["if"].items())
    return f"({title}, if {conditions})"


def send_all(page, answers):
    """Answers that do not bring up further fields need no fresh page in between."""
    for title, text in answers.items():
        assert page.answer(title, text)["outcome"] == "saved", title
    page.reload()


def enter_ageing(page):
    for name, corners in PUMP["ageing"]["sets"].items():
        page.do("Add word", name=name, time="; ".join(map(str, corners)))
    page.do("Does not depend on this (Smooth: Temperature)")
    rules = PUMP["ageing"]["rules"]
    send_all(page, {f"Lasts {subject(rule, rule['state'])}": rule["then"] for rule in rules})


def enter_maintenance(page):
    send_all(
        page, {"Action (Pitted)": "repair", "Action (Thinned)": "replace", "Schedule": "calendar"}
    )
    page.do("Add “Repairs done”")
    crew = {"name": "Crew experience", "unit": "years", "levels": "Green, Seasoned"}
    page.do("Add factor", **crew, low="0", high="20")
    page.give({"Which values occur? (Crew experience)": "discrete"})
    answers = {
        "Least and most (Repairs done)": "0; 4",
        "The values, such as 1; 6; 15 (Crew experience)": "1; 6; 15",
        "How often each, such as 2; 5; 3 (Crew experience)": "2; 5; 3",
    }
    send_all(page, answers | shapes(PUMP["repair"]["factors"][1]))
    for outcome, title, ignored in [
        ("Back to “Scored”", "Pitted to Scored", "Crew experience"),
        ("No change", "Pitted unchanged", "Crew experience"),
        ("On to “Thinned”", "Pitted to Thinned", "Repairs done"),
    ]:
        page.do(f"{outcome} (outcome for Pitted)")
        page.do(f"Does not depend on this ({title}: {ignored})")
    for rule in PUMP["repair"]["rules"]:
        title = f"Pitted to {rule['outcome']}" if rule["outcome"] else "Pitted unchanged"
        page.choose(f"Likelihood {subject(rule, title)}", rule["then"])


def enter_parameters(page):
    send_all(
        page, {"How does it vary? (Solids)": "random", "How does it vary? (Temperature)": "cycle"}
    )
    page.do("Add step (Temperature)")
    page.do("Add step (Temperature)")
    answers = {
        "On average it changes every (Solids)": "400",
        "Mission": "10 years",
        "Currency": "USD",
        **{f"Failure rate ({s['name']})": str(s["failure_rate"]) for s in PUMP["states"]},
    }
    for step, value in enumerate(["2", "16", "33", "21"], 1):
        answers[f"Value (Temperature, step {step})"] = value
        answers[f"Lasts (Temperature, step {step})"] = "3 months"
    titles = ["Inspection", "Repair", "Preventive replacement", "Replacement after failure"]
    for title, outage in zip(titles, PUMP["actions"].values(), strict=True):
        answers[f"Out of service for ({title})"] = str(outage["duration"])
        answers[f"Cost ({title})"] = str(outage["cost"])
    send_all(page, answers)


def test_the_whole_slurry_pump_can_be_entered_from_a_blank_study(interview, turn_to):
    page = interview("primer", {"name": PUMP["name"]})
    calendar = {
        "Hours in a working day": "24",
        "Working days in a month": "30",
        "Working months in a year": "12",
    }
    send_all(page, calendar)
    page = turn_to(page, "states")
    for state in PUMP["states"]:
        page.press("Add state", name=state["name"])
    page = turn_to(page, "factors")
    for factor in PUMP["factors"]:
        (low, high), levels = factor["range"], ", ".join(factor["sets"])
        names = {"name": factor["name"], "unit": factor["unit"], "levels": levels}
        page.do("Add factor", **names, low=low, high=high)
        send_all(page, shapes(factor))
    enter_ageing(turn_to(page, "ageing"))
    enter_maintenance(turn_to(page, "maintenance"))
    enter_parameters(turn_to(page, "parameters"))
    states = [state | {"spread": USUAL_SPREAD} for state in PUMP["states"]]
    assert meaning(document_of(page.stored)) == meaning(PUMP | {"states": states})


def test_an_outcome_outlasts_its_answers_and_is_deleted_with_warning(interview):
    page = interview("maintenance", PUMP)
    damage = "Likelihood (Pitted to Thinned, if Crew experience is Green)"
    page.choose(damage, "Does not happen")
    assert len(page.part("repair")["rules"]) == 4 and damage in page.controls.by_title
    assert "2 rules" in page.confirm("Delete (Pitted unchanged)")
    assert {rule["outcome"] for rule in page.part("repair")["rules"]} == {"Scored"}
    assert "No change (outcome for Pitted)" in page.controls.by_title


def test_conditions_without_any_outcome_are_named(interview):
    page = interview("maintenance", example_document("circuit-breaker"))
    for outcome in ("to Worn", "unchanged"):
        page.give({f"Likelihood (Worn {outcome}, if Repairs done is High)": ""})
    assert "has any likelihood when" in page.html.partition('class="rule-findings"')[2][:900]


def test_likelihoods_operators_and_the_limit_on_repairs_have_a_place(interview):
    page = interview("maintenance", example_document("circuit-breaker"))
    page.do("Add word", name="Sure")
    page.choose("Likelihood (Worn to Worn, if Repairs done is Low)", "Sure")
    page.give(
        {
            "Shape (Likelihood: Sure)": "exact; 1",
            "A rule applies as much as (AND)": "product",
            "Replace instead, once it has had": "3 repairs",
        }
    )
    repair = page.part("repair")
    assert (repair["rules"][0]["then"], repair["sets"]["Sure"]) == ("Sure", 1)
    assert repair["operators"] == {"conjunction": "product"}
    assert page.part("replace_after_repairs") == 3


def test_rules_stay_in_sight_when_their_state_is_no_longer_repaired(interview):
    page = interview("maintenance", example_document("circuit-breaker"))
    page.give({"Action (Worn)": "none"})
    assert "Delete (Worn unchanged)" in page.controls.by_title
    assert "its repair rules are not used" in page.html


def test_the_timelines_follow_each_schedules_rule():
    def inspections(schedule):
        return [one.start for one in stretches(schedule) if one.kind == "inspection"]

    # The interval is 18, an inspection takes 2, and the failure lasts from 52 to 64.
    assert inspections("restart") == [18, 38, 82]
    assert inspections("calendar") == [18, 36, 72, 90]
