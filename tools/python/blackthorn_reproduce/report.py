"""The table of claims, as Markdown."""

from .experiment import TOLERANCE, Row


def cell(text: str) -> str:
    return text.replace("|", r"\|")


def section(name: str, title: str, rows: list[Row], seconds: float) -> str:
    lines = [f"## {title}", "", "| Claim | Paper | Blackthorn | Verdict |", "|---|---|---|---|"]
    for row in rows:
        verdict = "reproduced" if row.holds else "**not reproduced**"
        lines.append(f"| {cell(row.claim)} | {cell(row.paper)} | {cell(row.measured)} | {verdict} |")
    cost = f"{seconds:.0f} s" if seconds < 100 else f"{seconds / 60:.0f} min"
    return "\n".join([*lines, "", f"![{title}]({name}.png)", "", f"Processor time: {cost}.", ""])


def heading(quick: bool) -> str:
    warning = "These runs use coarser grids: **this is not the paper's resolution**. " if quick else ""
    return f"# The paper's claims\n\n{warning}A time or a ratio counts as reproduced within {TOLERANCE:.0%}.\n"
