"""Results as tables and JSON. Importing this package gives every result its `render`."""

import json

from exactvote.analysis.result import Result, render
from exactvote.exact.reading import to_integer
from exactvote.io.reports import citizen, curve, power, rounding, study, verify  # noqa: F401  (they register)
from exactvote.io.reports.markup import as_csv, as_html, as_latex, as_markdown
from exactvote.io.reports.report import Report, Style, report
from exactvote.io.reports.terminal import as_text
from exactvote.runtime import limits
from exactvote.runtime.errors import choose

WRITERS = {
    "table": as_text,
    "json": lambda found, style: json.dumps(found.data(), indent=2, ensure_ascii=False) + "\n",
    "csv": as_csv,
    "markdown": as_markdown,
    "latex": as_latex,
    "html": as_html,
}


def read_style(form: str, exact: bool, precision: int | None) -> Style:
    choose("format", form, WRITERS)
    return Style(exact, None if precision is None else to_integer(precision, "precision", 0, limits.ROUNDING_DIGITS))


@render.register(Result)
@render.register(Report)
def _render(result: Result | Report, form: str, exact: bool = False, precision: int | None = None) -> str:
    style = read_style(form, exact, precision)
    return WRITERS[form](result if isinstance(result, Report) else report(result), style)
