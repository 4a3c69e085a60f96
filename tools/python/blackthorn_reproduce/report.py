"""The table of claims, as Markdown."""

from .experiment import TOLERANCE, Row

REPRODUCED, NOT_REPRODUCED = "reproduced", "**not reproduced**"


def cell(text: str) -> str:
    return text.replace("|", r"\|")


def table(rows: list[Row], if_true: str, if_false: str) -> list[str]:
    lines = ["| Claim | Paper | Blackthorn | Verdict |", "|---|---|---|---|"]
    for row in rows:
        verdict = if_true if row.holds else if_false
        lines.append(f"| {cell(row.claim)} | {cell(row.paper)} | {cell(row.measured)} | {verdict} |")
    return [*lines, ""]


def section(name: str, title: str, rows: list[Row], seconds: float) -> str:
    lines = [f"## {title}", ""]
    if counted := [row for row in rows if row.is_papers_scheme]:
        lines += table(counted, REPRODUCED, NOT_REPRODUCED)
    if apart := [row for row in rows if not row.is_papers_scheme]:
        lines += ["These rows are not of the paper's scheme, and do not count:", ""]
        lines += table(apart, "holds", "**does not hold**")
    cost = f"{seconds:.0f} s" if seconds < 100 else f"{seconds / 60:.0f} min"
    return "\n".join([*lines, f"![{title}]({name}.png)", "", f"Processor time: {cost}.", ""])


def headline(sections: list[str]) -> str:
    """It counts in the text, which is all that an earlier call leaves of its experiments."""
    passed, failed = (sum(text.count(f"| {word} |\n") for text in sections) for word in (REPRODUCED, NOT_REPRODUCED))
    return f"With the paper's own scheme, **{passed} of {passed + failed} rows are reproduced**."


def heading(quick: bool, sections: list[str]) -> str:
    warning = "These runs use coarser grids: **this is not the paper's resolution**. " if quick else ""
    rule = f"A time or a ratio counts as reproduced within {TOLERANCE:.0%}."
    return f"# The paper's claims\n\n{warning}{rule}\n{headline(sections)}\n"
