"""Runs a command with portability_driver.c, in front of lavapipe, as the only Vulkan driver.

Usage: on_portability_driver.py LIBRARY COMMAND...
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path


def find_lavapipe() -> str:
    named = os.environ.get("VK_DRIVER_FILES", "").split(os.pathsep)
    installed = sorted(Path("/usr/share/vulkan/icd.d").glob("lvp_icd*.json"), reverse=True)
    for manifest in [Path(name) for name in named if "lvp_icd" in name] + installed:
        return str(json.loads(manifest.read_text())["ICD"]["library_path"])
    sys.exit("lavapipe is missing: install mesa-vulkan-drivers")


def main() -> int:
    driver = {
        "library_path": os.path.abspath(sys.argv[1]),
        "api_version": "1.3.0",
        "is_portability_driver": True,
    }
    with tempfile.NamedTemporaryFile("w", suffix=".json") as manifest:
        json.dump({"file_format_version": "1.0.1", "ICD": driver}, manifest)
        manifest.flush()
        settings = {"REAL_DRIVER": find_lavapipe(), "VK_DRIVER_FILES": manifest.name}
        return subprocess.run(sys.argv[2:], env={**os.environ, **settings}, check=False).returncode


if __name__ == "__main__":
    sys.exit(main())
