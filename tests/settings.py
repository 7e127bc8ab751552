"""The real settings, with a scratch data folder and a quick hasher."""

import atexit
import os
import shutil
import tempfile

os.environ["WEARWISE_DATA"] = tempfile.mkdtemp(prefix="wearwise-tests-")
atexit.register(shutil.rmtree, os.environ["WEARWISE_DATA"], ignore_errors=True)
for name in (
    "REDIS_URL",
    "WEARWISE_URL",
    "WEARWISE_DEBUG",
    "WEARWISE_SMTP_URL",
    "WEARWISE_MAIL_FROM",
):
    os.environ.pop(name, None)

from portal.settings import *  # noqa: E402, F403

SECRET_KEY = "only for tests"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
