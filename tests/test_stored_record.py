"""A record that release 1.0.0 showed wrongly is shown rightly after its migrations."""

import gzip
import sqlite3
from contextlib import closing

from tests.backstage import backstage
from tests.processes import environment
from tests.write_stored_data import STORED

# An expert asks for a change and is removed; then the analyst records an agreement in their name.
# The shared link's maker is removed too.
BENDING = """
UPDATE review_verdict SET kind = 'requested', comment = 'Far too short';
INSERT INTO review_verdict
    (study_id, kind, digest, key, anchor, title, statement, comment, user_id, expert_name, at)
    SELECT study_id, 'recorded', digest, key, anchor, title, statement, '',
        (SELECT id FROM accounts_user WHERE username = 'analyst'), 'Expert', at
    FROM review_verdict;
UPDATE reports_sharelink
    SET created_by_id = (SELECT id FROM accounts_user WHERE username = 'manager');
DELETE FROM accounts_membership WHERE role != 'analyst';
"""
AFTERWARDS = """
from portal import database
database.migrate()

from elicitation.review.callouts import callouts_of
from elicitation.review.models import Verdict
from elicitation.review.status import review_status
from simulation.reports.models import ShareLink

study, link = Verdict.objects.first().study, ShareLink.objects.get()
link.run.study.project.memberships.create(user=link.created_by, role="manager")
result = {
    "verdicts": [[verdict.user_name, verdict.kind] for verdict in study.verdicts.all()],
    "tones": [callout.tone for callout in callouts_of(review_status(study))],
    "log": [str(change) for change in study.project.membership_changes.all()],
    "live links": ShareLink.objects.live().count(),
}
"""


def test_a_bent_record_is_straightened(tmp_path):
    database = tmp_path / "wearwise.sqlite3"
    database.write_bytes(gzip.decompress((STORED / "1.0.0" / "wearwise.sqlite3.gz").read_bytes()))
    with closing(sqlite3.connect(database)) as connection:
        connection.executescript(BENDING)
    with backstage(environment(tmp_path) | {"DATABASE_URL": ""}) as run:
        assert run(AFTERWARDS) == {
            "verdicts": [["Expert", "requested"], ["Analyst", "recorded"]],
            "tones": ["warning", "danger"],
            "log": ["Analyst (analyst) was already analyst when this log began."],
            "live links": 0,
        }
