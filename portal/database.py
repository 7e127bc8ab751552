"""Brings the database up to date, or says why it cannot be used."""

from django.core.management import call_command
from django.db import DatabaseError, connection
from django.db.migrations.loader import MigrationLoader

from wearwise.errors import InputError


def migrate() -> None:
    if _is_behind():
        call_command("migrate", verbosity=0, interactive=False, skip_checks=True)


def require_migrated() -> None:
    if _is_behind():
        raise InputError(
            f"The database {_name()} is empty, or from an older release. Check WEARWISE_DATA and "
            "DATABASE_URL, or run `wearwise migrate` to bring it up to date."
        )


def require_usable() -> None:
    try:
        loader = MigrationLoader(connection)
    except DatabaseError as error:
        reason = str(error).partition("\n")[0]
        raise InputError(f"The database {_name()} cannot be opened: {reason}") from error
    if loader.applied_migrations.keys() - loader.graph.nodes.keys():
        raise InputError(f"The database {_name()} is from a newer release. Upgrade Wearwise.")


def _is_behind() -> bool:
    require_usable()
    loader = MigrationLoader(connection)
    return bool(loader.graph.nodes.keys() - loader.applied_migrations.keys())


def _name() -> str:
    return str(connection.settings_dict["NAME"])
