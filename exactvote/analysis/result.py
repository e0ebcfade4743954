"""What all results share: a table when printed or shown in a notebook, and JSON-ready data."""

import json
from functools import singledispatch
from typing import Any


@singledispatch
def render(result: object, form: str, exact: bool = False, precision: int | None = None) -> str:
    """Text for a result. `exactvote.io.reports` registers the layout, so this layer need not import it."""
    raise NotImplementedError(f"no report is registered for {type(result).__name__}")


class Result:
    def render(self, format: str = "table", *, exact: bool = False, precision: int | None = None) -> str:
        """The result as table, json, csv, markdown, latex or html text.

        `exact` shows fractions; `precision` sets the decimals.
        """
        return render(self, format, exact, precision)

    def to_dict(self) -> dict[str, Any]:
        """The data of the JSON output."""
        data: dict[str, Any] = json.loads(self.render("json"))
        return data

    def __str__(self) -> str:
        return self.render().rstrip("\n")

    def _repr_html_(self) -> str:
        return self.render("html")
