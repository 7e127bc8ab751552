"""Check a study file, and list all its errors and warnings."""

from argparse import ArgumentParser, Namespace

from portal.console import add_json_option, print_json
from wearwise.errors import InputError
from wearwise.formatting import count
from wearwise.study import Finding, check_study, load_document


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("study", metavar="STUDY", help="a study file, JSON or YAML")
    add_json_option(parser)


def run(args: Namespace) -> int:
    try:
        findings = check_study(load_document(args.study))
    except InputError as error:
        findings = [Finding("error", (), str(error), "File")]
    errors = sum(finding.severity == "error" for finding in findings)
    if args.json:
        print_json({"valid": not errors, "findings": [_as_json(finding) for finding in findings]})
    else:
        for finding in findings:
            print(f"{finding.severity.capitalize()}: {finding}")
        print(_verdict(errors, len(findings) - errors))
    return 1 if errors else 0


def _as_json(finding: Finding) -> dict[str, object]:
    return {
        "severity": finding.severity,
        "location": list(finding.location),
        "place": finding.place,
        "message": finding.message,
    }


def _verdict(errors: int, warnings: int) -> str:
    if errors:
        also = f" and {count(warnings, 'warning')}" if warnings else ""
        return f"The study is not valid: it has {count(errors, 'error')}{also}."
    return "The study is valid" + (f", with {count(warnings, 'warning')}." if warnings else ".")
