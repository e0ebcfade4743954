"""MkDocs' hooks: the pages that are made from the code, and formulas that need no script."""

import html
import inspect
import re
from typing import Any

import click
from latex2mathml.converter import convert
from mkdocs.structure.files import File, Files

import exactvote as ev
from exactvote.cli.main import COMMANDS, build

_FORMULA = re.compile(r'(?s)(<(span|div) class="arithmatex">)\\[(\[](.*?)\\[)\]](?=</\2>)')


def on_files(files: Files, config: Any) -> Files:
    pages = {"all-commands.md": _commands(), "all-functions.md": _functions(), "calculator.html": ev.explore()}
    for name, content in pages.items():
        files.append(File.generated(config, name, content=content))
    return files


def on_page_content(content: str, **_: Any) -> str:
    def typeset(found: re.Match[str]) -> str:
        return found[1] + convert(html.unescape(found[3]), display="block" if found[2] == "div" else "inline")

    return _FORMULA.sub(typeset, content)


def _commands() -> str:
    root = build()
    assert isinstance(root, click.Group)
    parts = ["# Every command\n\nThis is each command's `--help`. [Using the command line](commands.md) says more."]
    for name in COMMANDS:
        command = root.commands[name]
        context = click.Context(command, info_name=f"exactvote {name}", terminal_width=80)
        summary, _, rest = command.get_help(context).partition("\n\n")
        parts.append(f"## {name}\n\n{summary}\n\n```text\n{rest}\n```")
    return "\n\n".join(parts)


def _functions() -> str:
    public = {name: getattr(ev, name) for name in dir(ev)} | {"assert_matches": ev.testing.assert_matches}
    parts = ["# Every function\n\nThese are the docstrings. [Using Python](api.md) says what the functions share."]
    for heading, is_kind in (("Functions", inspect.isfunction), ("Results and other classes", inspect.isclass)):
        parts.append(f"## {heading}")
        parts += [f"::: {own.__module__}.{name}" for name, own in public.items() if is_kind(own)]
    return "\n\n".join(parts)
