"""Responses that the browser saves as files."""

import re
from collections.abc import Sequence

from django.http import Http404, HttpRequest, HttpResponse
from django.utils.http import content_disposition_header

from wearwise.documents import Document, Table, tables_of, to_csv, to_pdf, to_xlsx

CONTENT_TYPES = {
    "ics": "text/calendar; charset=utf-8",
    "csv": "text/csv; charset=utf-8",
    "fis": "text/plain; charset=utf-8",
    "json": "application/json",
    "pdf": "application/pdf",
    "svg": "image/svg+xml",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "xml": "application/xml",
    "yaml": "application/yaml",
    "zip": "application/zip",
}
FORBIDDEN_IN_FILE_NAMES = re.compile(r'[\x00-\x1f\x7f<>:"/\\|?*\s]+')
LONGEST_STEM = 100


def download(content: bytes | str, filename: str) -> HttpResponse:
    """A response that the browser saves under `filename`, whose suffix gives the content type.

    The name may hold anything that a user typed: signs that file systems refuse are dropped.
    """
    stem, _, suffix = filename.rpartition(".")
    stem = FORBIDDEN_IN_FILE_NAMES.sub(" ", stem)[:LONGEST_STEM].strip(" .") or "wearwise"
    disposition = content_disposition_header(as_attachment=True, filename=f"{stem}.{suffix}")
    return HttpResponse(
        content,
        content_type=CONTENT_TYPES.get(suffix, "application/octet-stream"),
        headers={"Content-Disposition": disposition},
    )


def document_download(
    request: HttpRequest, document: Document, name: str, tables: Sequence[Table] | None = None
) -> HttpResponse:
    """Download a document in the request's `format`: PDF, xlsx, or CSV of its first table."""
    match request.GET.get("format", "pdf"):
        case "pdf":
            return download(to_pdf(document), f"{name}.pdf")
        case "xlsx":
            return download(to_xlsx(tables or tables_of(document)), f"{name}.xlsx")
        case "csv":
            return download(to_csv((tables or tables_of(document))[0]), f"{name}.csv")
    raise Http404("The formats are pdf, xlsx and csv.")
