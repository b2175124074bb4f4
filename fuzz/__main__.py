"""``python -m fuzz``: each harness in turn, in a process of its own."""

import subprocess
import sys
from pathlib import Path

import click

from fuzz.harnesses import NAMES


@click.command()
@click.argument("names", nargs=-1, type=click.Choice(NAMES))
@click.option("--seconds", type=click.IntRange(min=1), default=100, help="Processor time for each harness.")
@click.option("--folder", type=click.Path(path_type=Path), default="fuzz/work", help="For the inputs that it keeps.")
def main(names: tuple[str, ...], seconds: int, folder: Path) -> None:
    """Run the harnesses of these NAMES, or all. The exit code is 1 if one finds something."""
    commands = [[sys.executable, "-m", "fuzz.running", name, str(seconds), folder / name] for name in names or NAMES]
    codes = [subprocess.run(command, check=False).returncode for command in commands]
    sys.exit(any(codes))


if __name__ == "__main__":
    main()
