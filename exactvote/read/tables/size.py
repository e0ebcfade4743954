"""The limits on a table's size. Some formats can say "a million of these" in a few bytes, so what they describe is
added up before any of it is made."""

from exactvote.runtime import limits
from exactvote.runtime.errors import LimitError

SHEET_ROWS, SHEET_COLUMNS = 1_048_576, 16_384  # the most that a workbook's sheet holds


def check_cells(count: int, source: str, is_panel: bool = False) -> None:
    if count > (most := limits.PANEL_CELLS if is_panel else limits.CELLS):
        raise LimitError(f"{source} has more than {most:,} cells, which is the limit")


def check_unpacked(size: int, source: str) -> None:
    if size > limits.UNPACKED_BYTES:
        raise LimitError(f"{source} unpacks to more than {limits.UNPACKED_BYTES // 10**6} MB, which is the limit")


def check_sheet(rows: int, columns: int, source: str) -> None:
    for count, most, what in ((rows, SHEET_ROWS, "rows"), (columns, SHEET_COLUMNS, "cells in a row")):
        if count > most:
            raise LimitError(f"{source} has more than {most:,} {what}, which is all that a workbook's sheet holds")


class Size:
    """The cells and the characters of one file so far, over all its sheets or tables."""

    def __init__(self, source: str) -> None:
        self.source, self.cells, self.characters = source, 0, 0

    def add(self, cells: int, characters: int = 0) -> None:
        self.cells += cells
        self.characters += characters
        check_cells(self.cells, self.source)
        check_unpacked(self.characters, self.source)
