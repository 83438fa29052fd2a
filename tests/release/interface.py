"""Usage: interface.py INCLUDE_DIR [RELEASE.txt...]

Prints the facts of the public headers that a built program depends on, on a 64-bit machine. Given
the facts of releases, it fails unless they all still hold.
"""

import os
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

PRINTER = """
#include <stddef.h>
#include <stdio.h>
%s
#define VALUE(name) printf("%%s = %%.17g\\n", #name, (double)(name));
#define SIZE(type) printf("%%s has %%zu bytes\\n", #type, sizeof(type));
#define MEMBER(type, name, declaration) printf("%%s: %%s at %%zu, %%zu bytes\\n", #type, \\
    declaration, offsetof(type, name), sizeof(((type *)0)->name));
int main(void) { %s }
"""

# These stand in arrays or in other structs, or are the layout of a buffer. The others may grow.
FIXED_SIZE = {"dx9spv_binding", "dx9spv_specialization", "dx9spv_constant_block",
              "dx9spv_software_constant_block"}
NO_FACTS = re.compile(r"DX9SPV_(VERSION_\w+|API)")


def functions(code):
    for start, parameters in re.findall(r"DX9SPV_API (?!__)([^(;#]*)\(([^;]*)\);", code):
        types = re.sub(r"(?<=[ *])\w+(?=(\[\w*\])?(,|$))", "", parameters)
        yield f"{start}({types.replace(' ,', ',').strip()})"


def statements(code):
    for name in re.findall(r"#define (DX9SPV_\w+) (?!#)", code):
        if not NO_FACTS.fullmatch(name):
            yield f"VALUE({name})"
    for body in re.findall(r"enum \w+ \{(.*?)\}", code):
        yield from (f"VALUE({name})" for name in re.findall(r"(\w+) =", body))
    for struct, body in re.findall(r"typedef struct (\w+) \{(.*?)\} \1;", code):
        if struct in FIXED_SIZE:
            yield f"SIZE({struct})"
        for member in map(str.strip, body.split(";")[:-1]):
            name = re.search(r"(\w+)(\)\(|\[|$)", member)[1]
            if name != "reserved":
                yield f'MEMBER({struct}, {name}, "{member}")'


def facts(include_dir):
    headers = sorted(Path(include_dir).glob("dx9spv/*.h"))
    text = "".join(header.read_text(encoding="utf-8") for header in headers)
    code = " ".join(re.sub(r"/\*.*?\*/", "", text, flags=re.DOTALL).split())
    source = PRINTER % ("".join(f'#include "{header.resolve()}"\n' for header in headers),
                        "\n".join(statements(code)))
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "print")
        subprocess.run([*shlex.split(os.environ.get("CC", "cc")), "-I", include_dir, "-o", program,
                        "-xc", "-"], input=source, text=True, check=True)
        return [*subprocess.check_output([program], text=True).splitlines(), *functions(code)]


def main(include_dir, *releases):
    current = facts(include_dir)
    if not releases:
        print(*current, sep="\n")
    broken = [f"{Path(release).name}: {fact}" for release in releases
              for fact in Path(release).read_text().splitlines() if fact not in current]
    if broken:
        sys.exit("\n".join(["These no longer hold:", *broken]))


if __name__ == "__main__":
    main(*sys.argv[1:])
