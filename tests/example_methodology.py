"""A pytest plugin that adds the made-up methodology, as if its folder stood in methodologies/.

It must load before the vocabulary does. Every test then runs with it, and its key sorts before the default's.
"""

from pathlib import Path

import methodologies

EXAMPLE = Path(__file__).parent / "methodologies" / "example"

methodologies.__path__.append(str(EXAMPLE))
