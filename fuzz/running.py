"""One harness under atheris. It goes on after a finding, and keeps the shortest input for each place that fails."""

import os
import random
import sys
import time
import traceback
from importlib import import_module
from pathlib import Path

import atheris

#: An input that takes this long on the clock counts as a hang.
_HANG_SECONDS = 120
_LONGEST_INPUT = 4096
_ROOT = Path(__file__).parent.parent


class Run:
    def __init__(self, name: str, seconds: int, folder: Path) -> None:
        self._name, self._seconds, self._folder = name, seconds, folder
        with atheris.instrument_imports(include=["mrv"]):
            self._harness = import_module(f"fuzz.harnesses.{name}")
            for seed in self._harness.SEEDS:  # This also loads what the readers import only when they need it.
                self._harness.check(seed)
        self._words = [word.encode("utf-8") for word in self._harness.WORDS]
        self._findings: dict[str, bytes] = {}
        self._count, self._start = 0, time.process_time()

    def start(self) -> None:
        corpus = self._folder / "corpus"
        corpus.mkdir(parents=True, exist_ok=True)
        for number, seed in enumerate(self._harness.SEEDS):
            (corpus / f"seed-{number}").write_bytes(seed)
        flags = [f"-max_len={_LONGEST_INPUT}", f"-timeout={_HANG_SECONDS}", f"-artifact_prefix={self._folder}{os.sep}"]
        atheris.Setup([self._name, str(corpus), "-verbosity=0", *flags], self._try, custom_mutator=self._mutated)
        atheris.Fuzz()

    def _mutated(self, data: bytes, longest: int, seed: int) -> bytes:
        """Changing bytes seldom makes a Chinese word, so half of the changes put in one of the harness's own."""
        chance = random.Random(seed)
        if chance.random() < 0.5:
            return bytes(atheris.Mutate(data, longest))
        start = end = _boundary(data, chance.randint(0, len(data)))
        if chance.random() < 0.6:
            end = _boundary(data, start + chance.randint(1, 8))
        return (data[:start] + chance.choice(self._words) + data[end:])[:longest]

    def _try(self, data: bytes) -> None:
        self._count += 1
        try:
            self._harness.check(data)
        except Exception as error:
            self._keep(data, error)
        if time.process_time() - self._start > self._seconds:
            print(f"{self._name}: {self._count:,} inputs in {self._seconds} s, {len(self._findings)} findings")
            for place in self._findings:
                print(f"  {self._folder / place}")
            sys.stdout.flush()
            os._exit(bool(self._findings))  # libFuzzer would take any exception for a crash.

    def _keep(self, data: bytes, error: Exception) -> None:
        frames = traceback.extract_tb(error.__traceback__)
        ours = [frame for frame in frames if Path(frame.filename).is_relative_to(_ROOT)]
        place = f"{type(error).__name__}-{Path(ours[-1].filename).stem}-{ours[-1].lineno}"
        if place not in self._findings or len(data) < len(self._findings[place]):
            self._findings[place] = data
            (self._folder / place).write_bytes(data)
            (self._folder / f"{place}.txt").write_text(traceback.format_exc(), "utf-8", "backslashreplace")


def _boundary(data: bytes, index: int) -> int:
    """The first place from there on that is not inside a character of UTF-8."""
    while index < len(data) and 0x80 <= data[index] < 0xC0:
        index += 1
    return index


if __name__ == "__main__":
    Run(sys.argv[1], int(sys.argv[2]), Path(sys.argv[3])).start()
