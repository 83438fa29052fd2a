"""Usage: borrow_headers.py FROM TO NAME...

Copies the named files and folders. The build machine's headers of a portable library suit any
target, but the C library's beside them must stay off a cross compiler's path.
"""

import shutil
import sys
from pathlib import Path


def main(source: Path, target: Path, *names: Path) -> None:
    target.mkdir(parents=True, exist_ok=True)
    for name in names:
        if (source / name).is_dir():
            shutil.copytree(source / name, target / name, dirs_exist_ok=True)
        else:
            shutil.copy2(source / name, target / name)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
