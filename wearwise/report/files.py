"""A report as the bytes of a file, by the file's suffix."""

from collections.abc import Callable

from wearwise.documents import to_csv, to_pdf, to_xlsx
from wearwise.report.outline import Report
from wearwise.report.sheets import workbook
from wearwise.report.tables import results_table

WRITERS: dict[str, Callable[[Report], bytes]] = {
    "pdf": lambda report: to_pdf(report.document()),
    "xlsx": lambda report: to_xlsx(workbook(report)),
    "csv": lambda report: to_csv(results_table(report.study, report.result)),
}
