"""The command line of tools/header-reference."""

import argparse
from pathlib import Path

from .page import page

ROOT = Path(__file__).resolve().parents[3]

if __name__ == "__main__":
    argparse.ArgumentParser(
        prog="tools/header-reference",
        description="Rewrites docs/headers.md from the public and the exported headers.",
    ).parse_args()
    (ROOT / "docs/headers.md").write_text(page(ROOT), encoding="utf-8")
