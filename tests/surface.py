"""What Wearwise offers, a line each. `python -m tests.surface` adds new lines to the record."""

import argparse
import inspect
from importlib import import_module
from pathlib import Path

from pydantic import BaseModel

RECORD = Path(__file__).parent / "data" / "public-surface.txt"
_WHOLE = "study examples montecarlo robustness report fuzzy fmsa lifedata faulttree tables"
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
            if inspect.isclass(offered) and issubclass(offered, BaseModel):
                yield from (f"{line} .{field}" for field in offered.model_fields)
            elif callable(offered) and not (
                inspect.isclass(offered) and issubclass(offered, Exception)
            ):
                for place, each in enumerate(inspect.signature(offered).parameters.values(), 1):
                    by_name = each.kind is each.KEYWORD_ONLY
                    yield f"{line} {each.name}{'=' if by_name else f' #{place}'}"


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
