"""What every source is read into: headings and rows of text, which remember where they came from."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, TypeAlias, get_args

from exactvote.exact.reading import to_integer
from exactvote.runtime.deadline import checkpoint
from exactvote.runtime.errors import InputError, choose, quoted
from exactvote.runtime.messages import option

RowNumbers: TypeAlias = str | range | tuple[int, int]  # "2-28", "2-9,12-", range(2, 29) or (2, 28)
Sheets: TypeAlias = str | int | Iterable[str | int]
DecimalMark: TypeAlias = Literal["point", "comma", ".", ","]

_ESCAPES = re.compile(
    r"\x1b\[[0-9;]*[A-Za-z]|[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\u200b\ufeff\u202a-\u202e\u2066-\u2069]"
)
_GUARD = re.compile(r"""(?:^|(?<=;))'(?=[ "]*[=+@＝＋－＠-])""")  # keeps a spreadsheet from evaluating what follows
_is_clean = re.compile(r"[!-&(-~]++(?: [!-&(-~]++)*+").fullmatch  # words of ASCII without the guard


class Typed(str):
    """The text of a number that its source marks as one, so that its format is not in doubt."""

    __slots__ = ()


class Formatted(Typed):
    """A workbook's number, with `shown`: the same value with the trailing zeros that its cell's format shows."""

    shown: str


class Spanned(str):
    """The heading of a column that stands under a wider heading, such as "Votes Number". `own` is its last part."""

    own: str


@dataclass(frozen=True)
class Options:
    """What settles an ambiguous file."""

    decimal: str | None = None
    delimiter: str | None = None
    encoding: str | None = None
    sheet: str | None = None  # one, several with commas, or "all"
    header_row: int | None = None  # 0 if there is none
    rows: tuple[range, ...] = ()  # the numbers of the rows to read; empty for all
    is_filtered: bool = False  # rows will be left out, so the table may be longer than a body can be
    is_panel: bool = False  # it holds many bodies, and may have more cells
    claims: bool = False  # then every table with an index for a heading is wanted, and so are the cells' formats
    claims_column: str | None = None  # or, if given, every table with this heading

    def __post_init__(self) -> None:
        if self.decimal is not None:
            choose("decimal", self.decimal, get_args(DecimalMark))

    @property
    def mark(self) -> str | None:
        return self.decimal and {"point": ".", "comma": ","}.get(self.decimal, self.decimal)

    def admits(self, number: int) -> bool:
        return not self.rows or any(number in part for part in self.rows)


def read_options(
    decimal: str | None,
    delimiter: str | None,
    encoding: str | None,
    sheet: Sheets | None,
    header_row: int | None,
    rows: RowNumbers | None,
) -> Options:
    """From the arguments as a user gives them."""
    if sheet is not None:
        sheet = str(sheet) if isinstance(sheet, str) or not isinstance(sheet, Iterable) else ",".join(map(str, sheet))
    header = None if header_row is None else to_integer(header_row, option("header_row"), 0)
    return Options(decimal, delimiter, encoding, sheet, header, () if rows is None else _ranges(rows))


def _ranges(rows: RowNumbers) -> tuple[range, ...]:
    if isinstance(rows, range) and rows and rows.step > 0:
        return (rows,)
    text = "-".join(map(str, rows)) if isinstance(rows, tuple) else str(rows)
    found = []
    for part in text.split(","):
        ends = re.fullmatch(r" *(\d{1,9}) *((?:-|–|\.\.|:) *(\d{1,9})?)? *", part)
        last = ends and (int(ends[3] or 10**9) if ends[2] else int(ends[1]))
        if not ends or not last or not 0 < int(ends[1]) <= last:
            raise InputError(option("rows") + f" takes the first and the last row, as in 2-28, not {quoted(text)}")
        found.append(range(int(ends[1]), last + 1))
    return tuple(found)


def ranges_text(numbers: Iterable[int]) -> str:
    """Row numbers as the option `rows` takes them: 2, 3, 4 and 7 are "2-4,7"."""
    runs: list[list[int]] = []
    for number in sorted(set(numbers)):
        if runs and runs[-1][-1] == number - 1:
            runs[-1][1:] = [number]
        else:
            runs.append([number])
    return ",".join("-".join(map(str, run)) for run in runs)


class Row(NamedTuple):
    number: int
    cells: list[str]
    sheet: str = ""  # as messages call it, if several were read as one table
    unseen: str = ""  # why a browser does not show it, if so
    is_hidden: bool = False  # by a spreadsheet, whose sums count it all the same

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.cells))


@dataclass
class Table:
    source: str  # for messages
    headings: list[str]  # "" where there is none
    rows: list[Row]  # each as long as `headings`
    unit: str = "row"  # what a row is called in messages
    delimiter: str = ""
    header_row: int | None = None  # if the headings were found among rows
    sheet: str = ""  # the sheets or tables that were read, if the file has more
    is_file: bool = False
    is_built_in: bool = False  # then its source says what its rows are
    notes: list[str] = field(default_factory=list)
    cautions: dict[str, list[str]] = field(default_factory=dict)  # notes for those who use a column, by its label
    other_names: list[tuple[str, str]] = field(default_factory=list)  # a name, and the column that also answers to it
    extras: dict[str, str] = field(default_factory=dict)  # single values beside the table, such as a quota
    unread: dict[str, object] = field(default_factory=dict)  # lists and mappings beside the table
    outside: list[Row] = field(default_factory=list)  # the rows above and below it
    passed: list[tuple[Row, str]] = field(default_factory=list)  # other rows that were left out, with the reason
    following: list["Table"] = field(default_factory=list)  # further tables of claims
    unjudged: list[str] = field(default_factory=list)  # headings of claims in the file's parts that were not read
    first_line: str = ""  # a number that stood alone above the members
    index: Any = None  # of the pandas object that it was read from
    by: tuple[str, ...] = ()  # if it is one group of a long table, the columns that made the groups

    def place(self, row: Row) -> str:
        return f"{self.source}, {row.sheet + ', ' if row.sheet else ''}{self.unit} {row.number}"

    def label(self, at: int) -> str:
        """What a column is called: by its heading, or else by its place."""
        return self.headings[at] or f"column {at + 1}"


def clean(text: str) -> str:
    """A cell without stray spaces and control characters, and with its accents composed."""
    checkpoint()
    if isinstance(text, Typed) or _is_clean(text):
        return text
    text = " ".join(unicodedata.normalize("NFC", _ESCAPES.sub("", text)).split())
    return _GUARD.sub("", text) if "'" in text else text
