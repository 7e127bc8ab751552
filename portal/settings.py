"""Django's settings. docs/deployment.md lists the environment variables that change them."""

import os
from pathlib import Path

import django_stubs_ext
from django.http.request import split_domain_port

from portal import datafolder, environment, logs, mail_server

django_stubs_ext.monkeypatch()

# templates/ and static/ sit beside the packages in a checkout, and inside portal/ in a wheel.
_PORTAL = Path(__file__).resolve().parent
ASSETS_DIR = _PORTAL if (_PORTAL / "templates").is_dir() else _PORTAL.parent
DATA_DIR = datafolder.location()

DEBUG = os.environ.get("WEARWISE_DEBUG") == "1"
SECRET_KEY = os.environ.get("WEARWISE_SECRET_KEY") or datafolder.secret_key()

WEARWISE_APPS = [
    "ui",
    "accounts",
    "jobs",
    "elicitation.studies",
    "elicitation.interviews",
    "elicitation.review",
    "simulation.runs",
    "simulation.reports",
    "simulation.robustness",
    "simulation.panels",
    "assessments.imports",
    "assessments.fmsa",
    "assessments.lifedata",
    "assessments.factorlogs",
    "assessments.faulttrees",
    "assessments.rulebases",
    "plant.assets",
    "plant.units",
    "plant.learning",
    "plant.plan",
    "portal.listings",
]
INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "django_htmx",
    *WEARWISE_APPS,
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "csp.middleware.CSPMiddleware",
    "portal.health.answer_before_sessions",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "accounts.middleware.LoginMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "simulation.panels.secrecy.SecrecyMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
ROOT_URLCONF = "portal.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "libraries": {"summaries": "portal.tags"},
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]
FORM_RENDERER = "django.forms.renderers.TemplatesSetting"
LANGUAGE_CODE = "en-gb"
TIME_ZONE = environment.time_zone()

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS_DIR / "static"]

DATABASES = {"default": environment.database(DATA_DIR)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
DATA_UPLOAD_MAX_MEMORY_SIZE = 64 * 2**20
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000

REDIS_URL = environment.redis_url()
REDIS_PREFIX = os.environ.get("WEARWISE_REDIS_PREFIX", "wearwise:")
JOB_LEASE_SECONDS = environment.job_lease_seconds()

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = "accounts:login"
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = "accounts:login"
# Cookies ignore ports, so the usual name would clash with other Django sites on localhost.
SESSION_COOKIE_NAME = "wearwise_session"

_ADDRESS = environment.public_address()
PUBLIC_URL = f"{_ADDRESS.scheme}://{_ADDRESS.netloc}" if _ADDRESS else ""
MAIL_SERVER = mail_server.from_environment(PUBLIC_URL)
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
if _ADDRESS:
    ALLOWED_HOSTS.append(split_domain_port(_ADDRESS.netloc)[0])
    CSRF_TRUSTED_ORIGINS = [PUBLIC_URL]
if PUBLIC_URL.startswith("https:"):
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = ["^health/$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "script-src": ["'self'"],
        "style-src": ["'self'", "'unsafe-inline'"],  # Plotly styles its charts inline
        "img-src": ["'self'", "data:", "blob:"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"()": logs.RedactingFormatter}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"filters": [logs.name_outage]},
        "psycopg.pool": {"level": "ERROR"},  # whoever wanted the connection reports the failure
        "django.security.DisallowedHost": {"filters": [logs.explain_unknown_host]},
        # A team's server records requests, logins and jobs. On a laptop they would be noise.
        **{
            name: {"level": "INFO" if PUBLIC_URL else "WARNING"}
            for name in ("accounts", "celery.apps.worker", "jobs", "uvicorn.access")
        },
    },
}
