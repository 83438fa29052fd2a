"""Usage: manuals.py DX9SPV

Rewrites the parts of the manual and the man page that come from that program's --help.
"""

import re
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

PROJECT = Path(__file__).resolve().parents[2]
HELP_COLUMN = 33
OWN_TITLE = "Options"
BEGIN = "From --help, by tests/cli/manuals.py."
END = "End of what comes from --help."

Flags = tuple[tuple[str, str], ...]  # each one's form and help


class Command(NamedTuple):
    name: str
    usage: list[str]
    description: str
    examples: list[str]
    groups: dict[str, Flags]


def help_of(program: str, *command: str) -> str:
    return subprocess.check_output([program, *command, "--help"], encoding="utf-8")


def command_names(program: str) -> list[str]:
    return re.findall(r"(?m)^  (\S+)", help_of(program).split("Commands:")[1].split("\n\n")[0])


def read_flags(text: str) -> Flags:
    flags = []
    for entry in re.split(r"\n(?=  -)", text):
        first = entry.split("\n")[0]
        end = len(first) if re.fullmatch(r"  (-\w, )?--\S+( \S+)?", first) else HELP_COLUMN
        flags.append((entry[:end].strip(), " ".join(entry[end:].split())))
    return tuple(flag for flag in flags if flag[0] != "-h, --help")


def read_command(program: str, name: str) -> Command:
    head, tail = help_of(program, name).removeprefix("Usage:").split("\nExamples:\n")
    usage, description = head.split("\n\n", 1)
    examples, *groups = tail.split("\n\n")
    return Command(
        name,
        [line.strip() for line in usage.splitlines()],
        " ".join(description.split()),
        [line.strip() for line in examples.splitlines()],
        {title: read_flags(text) for title, text in (group.split(":\n", 1) for group in groups)},
    )


def shared_groups(commands: list[Command]) -> list[tuple[str, str, Flags]]:
    """Each one's title, the commands that take it, and its flags."""
    takers: dict[tuple[str, Flags], list[str]] = {}
    for command in commands:
        for group in command.groups.items():
            if group[0] != OWN_TITLE:
                takers.setdefault(group, []).append(command.name)
    return [(title, ", ".join(names), flags) for (title, flags), names in takers.items()]


def markdown(commands: list[Command]) -> list[str]:
    def plain(text: str) -> str:
        return re.sub(r"[<*\\]", r"\\\g<0>", text)

    def table(flags: Flags) -> list[str]:
        rows = [(f"`{form}`", plain(text)) for form, text in flags]
        lines = [" | ".join(cell.replace("|", "\\|") for cell in row) for row in rows]
        return [f"| {line} |" for line in ("Option | Means", "--- | ---", *lines)] + [""]

    lines = [""]
    for command in commands:
        lines += [f"### `{command.name}`", "", "```", *command.usage, "```", ""]
        lines += [plain(command.description), ""]
        if command.groups[OWN_TITLE]:
            lines += table(command.groups[OWN_TITLE])
    for title, takers, flags in shared_groups(commands):
        name, *remark = title.split(" (", 1)
        lines += [f"### {name}", "", " (".join([f"For {takers}", *remark]) + ".", "", *table(flags)]
    return lines


def roff(commands: list[Command]) -> list[str]:
    def plain(text: str) -> str:
        return "\\&" + text.replace("\\", "\\e").replace("-", "\\-").replace("'", "\\(aq")

    def bold(text: str) -> str:
        return f"\\fB{plain(text)[2:]}\\fR"

    def entries(flags: Flags) -> list[str]:
        return [line for form, text in flags for line in (".TP", bold(form), plain(text))]

    lines = [".SH COMMANDS"]
    for command in commands:
        lines += [f".SS {command.name}", ".nf", *map(bold, command.usage), ".fi", ".PP"]
        lines += [plain(command.description), *entries(command.groups[OWN_TITLE])]
    lines.append(".SH SHARED OPTIONS")
    for title, takers, flags in shared_groups(commands):
        name, *remark = title.split(" (", 1)
        lines += [f".SS {name}", plain(" (".join([f"For {takers}", *remark]) + ".")]
        lines += entries(flags)
    examples = [plain(line) for command in commands for line in command.examples]
    return [*lines, ".SH EXAMPLES", ".nf", *examples, ".fi"]


def current_manuals(program: str) -> dict[Path, str]:
    commands = [read_command(program, name) for name in command_names(program)]
    manuals = {}
    for name, comment, lines in (
        ("docs/command.md", "<!-- {} -->", markdown(commands)),
        ("src/tools/cli/dx9spv.1", '.\\" {}', roff(commands)),
    ):
        begin, end = comment.format(BEGIN), comment.format(END)
        before, rest = (PROJECT / name).read_text(encoding="utf-8").split(begin)
        manuals[PROJECT / name] = "\n".join([before + begin, *lines, end + rest.split(end)[1]])
    return manuals


if __name__ == "__main__":
    for path, content in current_manuals(sys.argv[1]).items():
        path.write_text(content, encoding="utf-8")
