"""Holds `ll1 parse` to lib2to3 on Python's standard library: the verdict, and the whole tree with nothing collapsed.

Usage: python3.11 compare.py LL1 [SAMPLE]. With a number, that many files are drawn by a fixed seed.
It prints the path of each file on which they agree, and fails if one differs for a reason that is not lib2to3's.
"""

import gc
import io
import json
import random
import subprocess
import sys
import sysconfig
from concurrent.futures import ProcessPoolExecutor
from lib2to3 import pygram
from lib2to3.pgen2 import driver, parse, token, tokenize
from pathlib import Path
from typing import Any

LIBRARY = Path(sysconfig.get_path("stdlib"))
TOKENS = Path(__file__).parents[2] / "examples/grammars/python_tokens.ll1"
LAYOUT = {"NEWLINE", "INDENT", "DEDENT", "ENDMARKER"}
CLASSES = {"NUMBER", "STRING", "ASYNC", "AWAIT"}
sys.setrecursionlimit(100_000)
# Trees have no cycles, and searching them for some takes most of the time.
gc.disable()


def leaf(kind: str, text: str) -> str:
    """Keywords are names to lib2to3, and it gives the tokens for layout other texts."""
    return kind if kind in LAYOUT else f"{kind if kind in CLASSES else ''} {text}"


def their_events(node: Any, events: list[str]) -> list[str]:
    kind, text, _, children = node
    if kind < token.NT_OFFSET:
        events.append(leaf(token.tok_name[kind], text))
        return events
    events.append("(" + pygram.python_grammar.number2symbol[kind])
    for child in children:
        their_events(child, events)
    events.append(")")
    return events


def our_events(node: Any, events: list[str]) -> list[str]:
    if "token" in node:
        events.append(leaf(node["token"], node["text"]))
        return events
    events.append("(" + node["rule"])
    for child in node["children"]:
        our_events(child, events)
    events.append(")")
    return events


class Node(tuple[Any, ...]):
    """A node as the parser makes it. The root is given an attribute, which a plain tuple cannot take."""


def theirs(text: str) -> list[str] | None:
    reader = driver.Driver(pygram.python_grammar, convert=lambda _, node: Node(node))
    try:
        return their_events(reader.parse_string(text), [])
    except (parse.ParseError, tokenize.TokenError, IndentationError, KeyError):
        return None


def ours(ll1: str, path: Path) -> list[str] | None:
    flags = ["--tokens", str(TOKENS), "--rewrite", "--greedy", "--format", "json"]
    run = subprocess.run([ll1, "parse", str(LIBRARY / "lib2to3/Grammar.txt"), str(path), *flags], capture_output=True)
    assert run.returncode in (0, 1), run.stderr
    return our_events(json.loads(run.stdout)["tree"], []) if run.returncode == 0 else None


def quirk(text: str) -> str | None:
    """The way in which lib2to3's tokenizer departs from Python's on this text."""
    if text and not text.endswith("\n"):
        return "it does not end a last line that has no line break"
    try:
        for kind, word, *_ in tokenize.generate_tokens(io.StringIO(text).readline):
            if kind == token.NAME and word in ("async", "await"):
                return f"it takes `{word}` for a name"
            if kind == token.ERRORTOKEN and f"a{word}".isidentifier():
                return f"it refuses U+{ord(word):04X} in a name"
    except (tokenize.TokenError, IndentationError):
        pass
    return None


def check(ll1: str, path: Path) -> bool:
    try:
        text = path.read_bytes().decode("utf-8-sig")
    except UnicodeDecodeError:
        return True
    expected, found = theirs(text), ours(ll1, path)
    if expected == found:
        print(path, flush=True)
        return True
    cause = quirk(text)
    verdicts = f"lib2to3 accepts: {expected is not None}, ll1 accepts: {found is not None}"
    print(f"{path.relative_to(LIBRARY)} differs ({verdicts}): {cause or 'for no known cause'}", file=sys.stderr)
    return cause is not None


def main() -> None:
    paths = sorted(path for path in LIBRARY.rglob("*.py") if "site-packages" not in path.relative_to(LIBRARY).parts)
    if len(sys.argv) > 2:
        paths = random.Random(1).sample(paths, int(sys.argv[2]))
    with ProcessPoolExecutor() as pool:
        sys.exit(not all(list(pool.map(check, [sys.argv[1]] * len(paths), paths))))


if __name__ == "__main__":
    main()
