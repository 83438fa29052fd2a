"""Usage: python3 tests/bench/update_docs.py DIR [BENCH OPTION...]

Runs ./dev bench on DIR, puts each part of its output between that part's marks in
docs/performance.md, and makes docs/performance.svg and the README's headline figures from the
page's tables. Parts that were not run keep their figures. With - for DIR, it takes the output of an
earlier run from standard input.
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
README = ROOT / "README.md"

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
        sys.exit(run.stdout.decode() + "The benchmark failed, so nothing is changed.")
    return run.stdout.decode()


def split_parts(output: str) -> dict[str, str]:
    pieces = re.split(r"^## (\w+): .*\n", output, flags=re.MULTILINE)
    return {name: text.strip() for name, text in zip(pieces[1::2], pieces[2::2])}


def replace_part(page: str, name: str, text: str) -> str:
    before, start, rest = page.partition(f"<!-- {name} -->\n")
    _, end, after = rest.partition("<!-- end -->\n")
    if not start or not end:
        sys.exit(f"The marks <!-- {name} --> and <!-- end --> are missing.")
    if text.startswith("Not measured"):
        sys.exit(f"The part '{name}' has no figures, so nothing is changed.\n{text}")
    return f"{before}{start}{text}\n\n{end}{after}"


def read_column(page: str, title: str, column: str) -> dict[str, str]:
    """Maps each row's label to its figure, in the table whose first cell is `title`."""
    for table in re.findall(r"(?:^\|.*\n)+", page, flags=re.MULTILINE):
        heading, _, *rows = (
            [cell.strip() for cell in line.strip("|").split("|")] for line in table.splitlines()
        )
        if heading[0] == title:
            return {row[0]: row[heading.index(column)] for row in rows}
    sys.exit(f"{PAGE} has no table '{title}'")


def write_headline(page: str) -> str:
    def row(label: str, title: str, column: str) -> str:
        figures = read_column(page, title, column)
        return f"| {label} | {figures['dx9spv']} | {figures['MojoShader']} |"

    shaders = int(read_column(page, "Inputs", "Both accept")["Shaders, dx9spv"])
    speedup = read_column(page, "Time per shader", "Times as fast")["dx9spv"]
    share = float(read_column(page, "SPIR-V", "Share of MojoShader's")["dx9spv"])
    return "\n".join(
        [
            f"On {shaders:,} shaders that both accept, dx9spv is {speedup} times as fast as",
            f"MojoShader and writes {share:.0%} as much SPIR-V.",
            "[Performance](docs/performance.md) has the method and the machine.",
            "",
            "| | dx9spv | MojoShader |",
            "| --- | --: | --: |",
            row("Time per shader, µs", "Time per shader", "Mean, µs"),
            row("SPIR-V per shader, bytes", "SPIR-V", "Bytes per shader"),
            row("Allocations per shader, warm", "Memory", "Allocations, warm"),
            row("AMD instructions on RADV, all pixel shaders", "On RADV", "Instructions"),
        ]
    )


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
        rows = read_column(page, panel.table, panel.column)
        largest = max(float(figure) for figure in rows.values())
        for label, figure in rows.items():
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
    save(README, replace_part(README.read_text(encoding="utf-8"), "headline", write_headline(page)))


if __name__ == "__main__":
    main(sys.argv[1:])
