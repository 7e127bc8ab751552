"""A worksheet's results as charts, tables and sentences, for pages and files alike."""

from collections.abc import Sequence

from wearwise.documents import (
    Axis,
    Bars,
    Chart,
    Column,
    Document,
    Heading,
    Paragraph,
    Table,
    membership_chart,
    to_csv,
    to_pdf,
    to_xlsx,
)
from wearwise.fmsa.comparison import Pair
from wearwise.fmsa.reading import NESTED, NOTHING
from wearwise.fmsa.rows import GRADES, TEXTS, Row
from wearwise.fmsa.scale import HIGHEST, LOWEST, Scale
from wearwise.fmsa.scoring import Score, ShapeCheck, check_shapes, ranked, score_rows
from wearwise.formatting import count, exact, listing, number
from wearwise.text import quoted

FORMATS = ("xlsx", "csv", "pdf")
_CHARTED = 15
_PRINTED = 500
_GRADE_HEADINGS = [grade.label for grade in GRADES]

Scores = Sequence[Score | None]


def export(extension: str, name: str, rows: Sequence[Row], scale: Scale, source: str = "") -> bytes:
    scores = score_rows(rows, scale)
    if extension == "pdf":
        return to_pdf(_document(name, rows, scores, scale, source))
    worksheet = _worksheet_table(rows, scores)
    if extension == "csv":
        return to_csv(worksheet)
    return to_xlsx([worksheet, bands_table(scale), grade_sets_table(scale), _grades_table()])


def verdict(rows: Sequence[Row], scores: Scores) -> str:
    order = ranked(scores)
    if not order:
        return "No row has all four grades yet, so there is nothing to rank."
    index, score = order[0]
    tied = sum(other.rank == 1 for _, other in order) - 1
    sentence = (
        f"Attend first to row {index + 1}, {quoted(rows[index].title, 120)}, "
        f"with MPN {score.mpn:g} and FMPN {number(score.fmpn)}."
    )
    if tied:
        sentence += f" It shares that FMPN with {count(tied, 'other row')}."
    if ungraded := len(rows) - len(order):
        sentence += f" Not ranked, for want of a grade: {count(ungraded, 'row')}."
    return sentence


def ranking_chart(rows: Sequence[Row], scores: Scores) -> Chart:
    order = ranked(scores)
    shown = order[:_CHARTED]
    labels = [_label(index + 1, rows[index]) for index, _ in shown]
    which = f"The {_CHARTED} most urgent rows. " if len(order) > _CHARTED else ""
    return Chart(
        "MPN beside FMPN",
        f"{which}MPN is the product of a row’s four grades, and FMPN its fuzzy counterpart. "
        "The shorter the bar, the sooner the monitoring needs attention.",
        Axis("Monitoring priority number"),
        Axis("Row"),
        [
            Bars("MPN", labels, [score.mpn for _, score in shown], horizontal=True),
            Bars("FMPN", labels, [score.fmpn for _, score in shown], horizontal=True),
        ],
        height=130 + 32 * len(shown),
    )


def sets_chart(scale: Scale) -> Chart:
    return membership_chart(
        "The sets of FMPN",
        "FMPN",
        {band.name: ([band.left, band.peak, band.right], [0, 1, 0]) for band in scale.bands},
        sentence="Narrow sets at the low end keep urgent rows apart; wide ones group the rest.",
        range=(LOWEST, HIGHEST),
    )


def grade_set_charts(scale: Scale) -> list[Chart]:
    return [
        membership_chart(
            f"The sets of {grade.label}",
            grade.name,
            {str(step): (corners, [0, 1, 0]) for step, corners in enumerate(triangles, 1)},
            range=(1, grade.best),
            height=200,
        )
        for grade, triangles in zip(GRADES, scale.grade_sets, strict=True)
    ]


def shapes_verdict(check: ShapeCheck) -> str:
    if check.holds:
        return f"With {check.outline}s the ranking holds: no row overtakes another."
    return f"With {check.outline}s, {count(len(check.overtaken), 'row')} change places."


def shapes_table(rows: Sequence[Row], scores: Scores, checks: Sequence[ShapeCheck]) -> Table:
    """The ranks under each shape of set.

    Rows that change places come first, as a long table is cut short.
    """
    moved = {index for check in checks for index in check.overtaken}
    order = ranked(scores)
    kept = {index for index, _ in sorted(order, key=lambda pair: pair[0] not in moved)[:50]}
    shown = [(index, score) for index, score in order if index in kept]
    outlines = [Column(f"{check.outline.capitalize()}s", number) for check in checks]
    return Table(
        "FMPN with other shapes",
        ["Row", "Failure mode and cause", "MPN", Column("Triangles", number), *outlines],
        [
            [index + 1, rows[index].title, score.mpn, score.fmpn, *_fmpns(checks, index)]
            for index, score in shown
        ],
        note=("Rows that change places are highlighted. " if moved else "")
        + (f"{len(shown)} of {len(order):,} rows are shown." if len(shown) < len(order) else ""),
        highlight=[place for place, (index, _) in enumerate(shown) if index in moved],
    )


def comparison_verdict(pairs: Sequence[Pair], second: str) -> str:
    """A sentence that compares the first worksheet with the second."""
    changes = [pair.change for pair in pairs if pair.change is not None]
    if not changes:
        return "No failure mode and root cause is graded under the same words in both."
    tally = {
        "better here": sum(change < 0 for change in changes),
        f"better in {quoted(second, 80)}": sum(change > 0 for change in changes),
        "equally well": changes.count(0),
    }
    parts = listing([f"{amount:,} {how}" for how, amount in tally.items() if amount], "and")
    return f"The two worksheets grade {count(len(changes), 'cause')} in common. Monitored: {parts}."


def comparison_chart(pairs: Sequence[Pair], first: str, second: str) -> Chart:
    both = [(pair.row, pair.first, pair.second) for pair in pairs if pair.first and pair.second]
    shown = sorted(both, key=lambda pair: -abs(pair[2].fmpn - pair[1].fmpn))[:_CHARTED]
    labels = [_label(place, row) for place, (row, _, _) in enumerate(shown, 1)]
    return Chart(
        "FMPN in each worksheet",
        "The greatest differences first. The longer bar is the better monitored.",
        Axis("FMPN"),
        Axis("Cause"),
        [
            Bars(first, labels, [score.fmpn for _, score, _ in shown], horizontal=True),
            Bars(second, labels, [score.fmpn for _, _, score in shown], horizontal=True),
        ],
        height=130 + 32 * len(shown),
    )


def _fmpns(checks: Sequence[ShapeCheck], index: int) -> list[float]:
    return [score.fmpn for check in checks if (score := check.scores[index])]


def _label(place: int, row: Row) -> str:
    """The cause comes first: it tells rows apart, and charts cut long labels short."""
    words = " · ".join(filter(None, [row.root_cause, row.failure_mode])) or row.component
    return f"{place}. {quoted(words, 70)[1:-1]}"


def _worksheet_table(rows: Sequence[Row], scores: Scores) -> Table:
    lines = []
    for row, score in zip(rows, scores, strict=True):
        texts = {key: getattr(row, key) for key in TEXTS}
        for key in (NESTED[0], "failure_mode"):
            texts[key] = texts[key] or NOTHING
        results = [score.mpn, round(score.fmpn, 3), score.band, score.rank] if score else [None] * 4
        lines.append([*texts.values(), *(getattr(row, grade.key) for grade in GRADES), *results])
    headings = [*TEXTS.values(), *_GRADE_HEADINGS, "MPN", "FMPN", "Band", "Rank"]
    return Table("Worksheet", headings, lines)


def bands_table(scale: Scale) -> Table:
    return Table(
        "Sets and bands",
        ["Set", "Left", "Peak", "Right", "MPN up to"],
        [[band.name, band.left, band.peak, band.right, band.up_to] for band in scale.bands],
    )


def grade_sets_table(scale: Scale) -> Table:
    return Table(
        "The triangles of the grades",
        ["Grade", *map(str, GRADES[0].steps)],
        [
            [grade.label, *(", ".join(map(exact, corners)) for corners in triangles), ""][:6]
            for grade, triangles in zip(GRADES, scale.grade_sets, strict=True)
        ],
        note="Each cell gives the left foot, the peak and the right foot.",
    )


def _grades_table() -> Table:
    return Table(
        "The grades",
        ["Grade", "Question", "1 (worst)", "2", "3", "4", "5"],
        [[grade.label, grade.question, *grade.meanings, ""][:7] for grade in GRADES],
    )


def _ranking_table(rows: Sequence[Row], scores: Scores) -> Table:
    order = [index for index, _ in ranked(scores)]
    order += [index for index, score in enumerate(scores) if not score]
    lines = []
    for index in order[:_PRINTED]:
        row, score = rows[index], scores[index]
        rank, mpn, fmpn = (score.rank, score.mpn, score.fmpn) if score else (None, None, None)
        described = (row.component, row.title, row.symptom, row.monitoring)
        lines.append((rank, index + 1, *described, row.det, row.sev, row.dgn, row.pgn, mpn, fmpn))
    texts = ["Component", "Failure mode and cause", "Symptom", "Monitoring"]
    return Table(
        "Ranking",
        ["Rank", "Row", *texts, *_GRADE_HEADINGS, "MPN", Column("FMPN", number)],
        lines,
        note=f"The first {_PRINTED} rows; xlsx and CSV hold all." if len(rows) > _PRINTED else "",
    )


def _document(
    name: str, rows: Sequence[Row], scores: Scores, scale: Scale, source: str
) -> Document:
    checks = check_shapes(rows, scale)
    graded = any(scores)
    shapes: list[Heading | Paragraph | Table] = [
        Heading("Does the ranking depend on the shape of the sets?"),
        Paragraph(" ".join(map(shapes_verdict, checks))),
        shapes_table(rows, scores, checks),
    ]
    return Document(
        name,
        [
            Paragraph(verdict(rows, scores), lead=True),
            *([ranking_chart(rows, scores)] if graded else []),
            *([Paragraph(source, muted=True)] if source else []),
            *([_ranking_table(rows, scores)] if rows else []),
            *(shapes if graded else []),
            Heading("How the numbers are made"),
            Paragraph(
                "The monitoring priority number, MPN, is the product of the four grades. Its fuzzy "
                "counterpart, FMPN, is the centre of the set in whose band the MPN falls, blended "
                "with its neighbours where a grade lies between two whole ones."
            ),
            _grades_table(),
            grade_sets_table(scale),
            bands_table(scale),
        ],
        subtitle="Failure mode and symptoms analysis",
        landscape=True,
    )
