"""A pytest plugin that adds the made-up methodology, as if its folder stood in methodologies/.

It must load before the vocabulary does. Every test then runs with two methodologies, of which this one sorts first.
"""

from pathlib import Path

import methodologies

EXAMPLE = Path(__file__).parent / "methodologies" / "example"

methodologies.__path__.append(str(EXAMPLE))
