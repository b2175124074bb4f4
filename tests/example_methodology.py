"""A pytest plugin that adds the made-up methodology, as if its folder stood in methodologies/.

It must load before the vocabulary does. Every test then runs with it, and its key sorts before the default's.
"""

import sys
from pathlib import Path

import methodologies

EXAMPLE = Path(__file__).parent / "methodologies" / "example"

methodologies.__path__.append(str(EXAMPLE))
# The server's workers are new programs with this process's module path, so they run the sitecustomize.py there.
sys.path.insert(0, str(Path(__file__).parent / "worker_startup"))
