from jobs.models import Job
from plant.learning.lessons import start_lesson
from plant.units.testing import store_records
from tests.routes import ANALYST, MEMBERS, Route
from wearwise.inspections import UnitRecord
from wearwise.learning import learn
from wearwise.study import parse_study

ROUTES = [
    Route("learning:study", get=MEMBERS),
    Route("learning:start", post=ANALYST),
    Route("learning:adopt", post=ANALYST),
]


def arguments(world):
    # One record tells nothing, so the lesson is there without any fit to wait for.
    records = [UnitRecord("Q1", 500, state=1)]
    store_records(world.study, world.analyst, records)
    lesson = start_lesson(world.study)
    learning = learn(parse_study(lesson.job.input["study"]), records)
    lesson.job.pieces.all().delete()
    lesson.job.status, lesson.job.result = Job.Status.DONE, learning.model_dump(mode="json")
    lesson.job.save()
    return {"lesson_id": lesson.pk}
