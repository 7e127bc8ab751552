"""What Wearwise offers, a line each. `python -m tests.surface` adds new lines to the record."""

import argparse
import inspect
from functools import cached_property
from importlib import import_module
from pathlib import Path

from pydantic import BaseModel

RECORD = Path(__file__).parent / "data" / "public-surface.txt"
_WHOLE = (
    "study study.rulebases phrases examples montecarlo advice robustness report fuzzy fmsa "
    "lifedata faulttree tables assets experts inspections learning"
)
# None stands for the module's `__all__`.
PUBLIC_MODULES = {f"wearwise.{name}": None for name in _WHOLE.split()} | {
    "wearwise.documents": ("to_pdf", "to_xlsx", "to_csv"),
    "wearwise.errors": ("InputError",),
}


def surface():
    return {*_library(), *_commands(), *_routes()}


def _library():
    for module_name, names in PUBLIC_MODULES.items():
        module = import_module(module_name)
        for name in names or module.__all__:
            offered, line = getattr(module, name), f"{module_name}.{name}"
            yield line
            is_class = inspect.isclass(offered)
            if is_class:
                yield from _members(offered, line)
            if is_class and issubclass(offered, BaseModel):
                yield from (f"{line} .{field}" for field in offered.model_fields)
            elif callable(offered) and not (is_class and issubclass(offered, Exception)):
                yield from _parameters(inspect.signature(offered).parameters.values(), line)


def _members(offered, line):
    """The methods and properties that Wearwise gives the class, inherited ones included."""
    ours = [each for each in offered.__mro__ if each.__module__.startswith("wearwise.")]
    for name in {name for each in ours for name in vars(each) if not name.startswith("_")}:
        member = inspect.getattr_static(offered, name)
        if isinstance(member, property | cached_property):
            yield f"{line} .{name}"
        elif inspect.isfunction(member) or isinstance(member, classmethod | staticmethod):
            parameters = [*inspect.signature(getattr(offered, name)).parameters.values()]
            yield f"{line} .{name}()"
            yield from _parameters(parameters[inspect.isfunction(member) :], f"{line} .{name}()")


def _parameters(parameters, line):
    for place, each in enumerate(parameters, 1):
        yield f"{line} {each.name}{'=' if each.kind is each.KEYWORD_ONLY else f' #{place}'}"


def _commands():
    from portal.cli import COMMANDS

    for path in COMMANDS.glob("[a-z]*.py"):
        parser, line = argparse.ArgumentParser(add_help=False), path.stem.replace("_", "-")
        import_module(f"portal.commands.{path.stem}").add_arguments(parser)
        yield f"wearwise {line}"
        for action in parser._actions:
            yield from (f"wearwise {line} {flag}" for flag in action.option_strings)


def _routes(patterns=None, prefix="/"):
    from django.urls import get_resolver

    for each in get_resolver().url_patterns if patterns is None else patterns:
        if hasattr(each, "url_patterns"):
            yield from _routes(each.url_patterns, prefix + str(each.pattern))
        else:
            yield prefix + str(each.pattern)


if __name__ == "__main__":
    from portal.bootstrap import set_up_django

    set_up_django()
    recorded = RECORD.read_text().splitlines() if RECORD.exists() else []
    RECORD.write_text("\n".join(sorted({*recorded, *surface()})) + "\n")
