"""Usage: python3 tests/bench/update_docs.py DIR [BENCH OPTION...]

Runs ./dev bench on DIR, puts each part of its output between that part's marks in
docs/performance.md, and draws docs/performance.svg from the page's tables. Parts that were not run
keep their figures. With - for DIR, it takes the output of an earlier run from standard input.
"""

import os
import re
import subprocess
import sys
from dataclasses import dataclass
from html import escape
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGE = ROOT / "docs/performance.md"
CHART = ROOT / "docs/performance.svg"

WIDTH, LABEL_WIDTH, LONGEST_BAR, ROW_HEIGHT = 760, 250, 400, 22
PEER_COLOR, OUR_COLOR = "#8c959f", "#0969da"


@dataclass
class Panel:
    title: str
    table: str  # the first cell of its heading
    column: str


PANELS = [
    Panel("Time per shader, µs", "Time per shader", "Mean, µs"),
    Panel("SPIR-V per shader, bytes", "SPIR-V", "Bytes per shader"),
    Panel("Time per effect, µs", "Time per effect", "Mean, µs"),
    Panel("AMD instructions on RADV, all pixel shaders", "On RADV", "Instructions"),
]


def run_benchmark(arguments: list[str]) -> str:
    if arguments == ["-"]:
        return sys.stdin.buffer.read().decode()
    run = subprocess.run([ROOT / "dev", "bench", *arguments], stdout=subprocess.PIPE)
    if run.returncode != 0:
        sys.exit(run.stdout.decode() + "The benchmark failed, so the page is unchanged.")
    return run.stdout.decode()


def split_parts(output: str) -> dict[str, str]:
    pieces = re.split(r"^## (\w+): .*\n", output, flags=re.MULTILINE)
    return {name: text.strip() for name, text in zip(pieces[1::2], pieces[2::2])}


def replace_part(page: str, name: str, text: str) -> str:
    before, start, rest = page.partition(f"<!-- {name} -->\n")
    _, end, after = rest.partition("<!-- end -->\n")
    if not start or not end or text.startswith("Not measured"):
        sys.exit(f"The part '{name}' has no figures or no place, so the page is unchanged.\n{text}")
    return f"{before}{start}{text}\n\n{end}{after}"


def read_column(page: str, panel: Panel) -> list[tuple[str, str]]:
    """Returns the label and the figure of each row."""
    for table in re.findall(r"(?:^\|.*\n)+", page, flags=re.MULTILINE):
        heading, _, *rows = (
            [cell.strip() for cell in line.strip("|").split("|")] for line in table.splitlines()
        )
        if heading[0] == panel.table:
            return [(row[0], row[heading.index(panel.column)]) for row in rows]
    sys.exit(f"{PAGE} has no table '{panel.table}'")


def draw_bar(y: int, label: str, figure: str, largest: float) -> str:
    length = LONGEST_BAR * float(figure) / largest
    color = OUR_COLOR if label.startswith("dx9spv") else PEER_COLOR
    return (
        f'<text x="{LABEL_WIDTH - 8}" y="{y}" text-anchor="end">{escape(label)}</text>'
        f'<rect x="{LABEL_WIDTH}" y="{y - 13}" width="{length:.1f}" height="16" fill="{color}"/>'
        f'<text x="{LABEL_WIDTH + length + 6:.1f}" y="{y}">{figure}</text>'
    )


def draw_chart(page: str) -> str:
    shapes = []
    y = 0
    for panel in PANELS:
        y += ROW_HEIGHT + 10
        shapes.append(f'<text x="{LABEL_WIDTH}" y="{y}" font-weight="bold">{panel.title}</text>')
        rows = read_column(page, panel)
        largest = max(float(figure) for _, figure in rows)
        for label, figure in rows:
            y += ROW_HEIGHT
            shapes.append(draw_bar(y, label, figure, largest))
    height = y + ROW_HEIGHT
    start = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
        'font-family="sans-serif" font-size="13" fill="#1f2328">'
        f'<rect width="{WIDTH}" height="{height}" fill="#ffffff"/>'
    )
    return "\n".join([start, *shapes, "</svg>\n"])


def save(path: Path, text: str) -> None:
    temporary = path.with_name(path.name + ".new")
    temporary.write_text(text, encoding="utf-8")
    os.replace(temporary, path)


def main(arguments: list[str]) -> None:
    if not arguments or arguments[0].startswith("--"):
        sys.exit(__doc__)
    parts = split_parts(run_benchmark(arguments))
    if not parts:
        sys.exit("That is not the benchmark's output.")
    # A run of some parts counts only the inputs that they need.
    if any(argument.startswith("--only") for argument in arguments):
        del parts["inputs"]

    page = PAGE.read_text(encoding="utf-8")
    for name, text in parts.items():
        page = replace_part(page, name, text)
        print(f"{text}\n")
    save(CHART, draw_chart(page))
    save(PAGE, page)


if __name__ == "__main__":
    main(sys.argv[1:])
