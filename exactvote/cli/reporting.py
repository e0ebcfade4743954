"""Notes and errors, each as one line on standard error."""

import sys

from exactvote.runtime.messages import spelled
from exactvote.runtime.spelling import as_flag
from exactvote.write.style import printable


def say(kind: str, text: str) -> None:
    print(f"{kind}: {printable(spelled(text, as_flag))}", file=sys.stderr, flush=True)
