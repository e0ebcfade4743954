"""xlsx workbooks. A number cell holds a double by the format's definition; it is read by its shortest decimal."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from exactvote.io.tables.cells import is_numeric
from exactvote.io.tables.layout import check_cells, find_table
from exactvote.io.tables.objects import cell_text
from exactvote.io.tables.table import Options, Row, Table
from exactvote.model.body import folded
from exactvote.runtime import limits
from exactvote.runtime.errors import ExactVoteError, InputError, LimitError, listed, quoted


def read_workbook(data: bytes, source: str, options: Options) -> Table:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions that we do not read
            grids = _grids(data, source, options.sheet)
    except ExactVoteError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise
        raise InputError(f"{source} is not a readable xlsx workbook ({quoted(str(error))})") from None
    numbers = {name: sum(any(map(is_numeric, row.cells)) for row in grid) for name, grid in grids.items()}
    filled = [name for name in grids if numbers[name] > 1] or sorted(grids, key=numbers.__getitem__, reverse=True)[:1]
    if not filled:
        raise InputError(f"{source} has no worksheet")
    table = find_table(grids[filled[0]], source)
    if filled[1:]:
        table.notes.append(f"{source}: read the sheet {quoted(filled[0])}; --sheet picks one of {listed(filled)}")
    return table


def _grids(data: bytes, source: str, wanted: str | None) -> dict[str, list[Row]]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:  # it never unpacks more than an entry declares
        if sum(entry.file_size for entry in archive.infolist()) > limits.UNPACKED_BYTES:
            raise LimitError(f"{source} unpacks to more than {limits.UNPACKED_BYTES // 10**6} MB, which is the limit")
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    sheets = [sheet for sheet in book.worksheets if wanted is None or folded(sheet.title) == folded(wanted)]
    if wanted is not None and not sheets:
        raise InputError(f"{source} has no sheet {quoted(wanted)}; its sheets are {listed(book.sheetnames)}")
    cells = 0

    def rows(sheet: Any) -> Iterator[Row]:
        nonlocal cells
        sheet.reset_dimensions()  # some writers declare a wrong range
        for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
            check_cells(cells := cells + max(1, len(values)), source)
            if values:
                yield Row(number, [cell_text(value) for value in values])

    sheets.sort(key=lambda sheet: sheet.sheet_state != "visible")
    return {sheet.title: list(rows(sheet)) for sheet in sheets}
