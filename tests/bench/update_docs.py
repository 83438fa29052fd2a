"""Usage: python3 tests/bench/update_docs.py DIR [BENCH OPTION...]

Runs the parts of ./dev bench that the docs have marks for, puts the output of each between its
marks, and makes docs/performance.svg and the README's headline figures from performance.md's tables.
Parts that were not run keep their figures. With - for DIR, it takes the output of an earlier run
from standard input.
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
MARKED_PAGES = [PAGE, ROOT / "docs/fixed-function.md"]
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
    Panel("Vertex shaders: AMD instructions over MojoShader's", "Vertex shaders", "navi21"),
    Panel("Pixel shaders: AMD instructions over MojoShader's", "Pixel shaders", "navi21"),
]
LIKE_FOR_LIKE = "dx9spv, with names, table and copy"
PACKED = "dx9spv, packed constants"
CHARTED_ROWS = ["MojoShader", "dx9spv", LIKE_FOR_LIKE, PACKED, "dx9spv, ready at once"]


def run_benchmark(arguments: list[str]) -> str:
    if arguments == ["-"]:
        return sys.stdin.buffer.read().decode()
    run = subprocess.run([ROOT / "dev", "bench", *arguments], stdout=subprocess.PIPE)
    if run.returncode != 0:
        sys.exit(run.stdout.decode() + "The benchmark failed, so nothing is changed.")
    return run.stdout.decode()


def split_parts(output: str) -> dict[str, str]:
    pieces = re.split(r"^## (\w+): .*\n", output, flags=re.MULTILINE)
    # A part may count its own inputs first. The page counts them once, at its head.
    own_inputs = re.compile(r"\A\| Inputs .*?\n\n", flags=re.DOTALL)
    return {n: own_inputs.sub("", text.strip()) for n, text in zip(pieces[1::2], pieces[2::2])}


def replace_part(page: str, name: str, text: str) -> str:
    before, start, rest = page.partition(f"<!-- {name} -->\n")
    _, end, after = rest.partition("<!-- end -->\n")
    if not start or not end:
        sys.exit(f"The marks <!-- {name} --> and <!-- end --> are missing.")
    if text.startswith("Not measured"):
        sys.exit(f"The part '{name}' has no figures, so nothing is changed.\n{text}")
    return f"{before}{start}{text}\n\n{end}{after}"


def read_column(page: str, title: str, column: str) -> dict[str, str]:
    """Maps each row's label to its first figure, in the table whose first cell is `title`."""
    for table in re.findall(r"(?:^\|.*\n)+", page, flags=re.MULTILINE):
        heading, _, *rows = (
            [cell.strip() for cell in line.strip("|").split("|")] for line in table.splitlines()
        )
        if heading[0] == title:
            return {row[0]: row[heading.index(column)].split()[0] for row in rows}
    sys.exit(f"{PAGE} has no table '{title}'")


def write_headline(page: str) -> str:
    def row(label: str, title: str, column: str, ours: str = "dx9spv") -> str:
        figures = read_column(page, title, column)
        return f"| {label} | {figures[ours]} | {figures['MojoShader']} |"

    shaders = int(read_column(page, "Inputs", "Both accept")["Shaders, dx9spv"])
    speedups = read_column(page, "Time per shader", "Times as fast")
    return "\n".join(
        [
            f"On {shaders:,} shaders that both accept, dx9spv translates "
            f"{float(speedups['dx9spv']):.1f} times as fast as MojoShader,",
            f"or {float(speedups[LIKE_FOR_LIKE]):.1f} times when it too writes debug names, reads "
            "the constant table and copies its result.",
            "[Performance](docs/performance.md) has the method, the machine and the cost of a draw.",
            "",
            "| | dx9spv | MojoShader |",
            "| --- | --: | --: |",
            row("Time per shader, µs", "Time per shader", "Mean, µs"),
            row("SPIR-V per shader, bytes", "SPIR-V", "Bytes per shader"),
            row("AMD instructions, pixel shaders", "Pixel shaders", "navi21"),
            row("AMD instructions, vertex shaders", "Vertex shaders", "navi21"),
            row("The same with packed constants", "Vertex shaders", "navi21", PACKED),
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
        figures = read_column(page, panel.table, panel.column)
        rows = {label: figures[label] for label in CHARTED_ROWS if label in figures}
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
    pages = {path: path.read_text(encoding="utf-8") for path in MARKED_PAGES}
    homes = {name: path for path in pages for name in re.findall(r"<!-- (\w+) -->", pages[path])}
    names = [name for name in homes if name not in ("inputs", "end")]
    # A run of some parts counts only the inputs that they need.
    if not any(argument.startswith("--only") for argument in arguments):
        arguments += [] if arguments == ["-"] else ["--only", ",".join(names)]
        names.append("inputs")
    parts = split_parts(run_benchmark(arguments))
    if not parts:
        sys.exit("That is not the benchmark's output.")

    for name in filter(parts.__contains__, names):
        pages[homes[name]] = replace_part(pages[homes[name]], name, parts[name])
        print(f"{parts[name]}\n")
    save(CHART, draw_chart(pages[PAGE]))
    readme = README.read_text(encoding="utf-8")
    pages[README] = replace_part(readme, "headline", write_headline(pages[PAGE]))
    for path, text in pages.items():
        save(path, text)


if __name__ == "__main__":
    main(sys.argv[1:])
