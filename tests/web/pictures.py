"""Make docs/pictures from the product: `python -m tests.web.pictures`. It needs Chromium and a Chinese font."""

import io
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pdfplumber
from PIL import Image

from tests.support import ROOT, chromium
from tests.web.journey import Newcomer, demo_plant, walk

PICTURES = ROOT / "docs" / "pictures"
#: Just wide enough for four years of months, so that text stays legible when a picture is fitted to a page.
WINDOW = {"width": 1300, "height": 640}
MARGIN = 4

#: A picture is the smallest rectangle around the first match of each of its selectors.
FRAMES = {
    "first-steps": ["main .heading", "section:has(.first-steps)"],
    "import-preview": ["main .trail", "section:has-text('生产月报.xlsx')"],
    "import-grid": [".workbench section"],
    "overview": ["section:has(table.years)", "section:has(table.grid)"],
    "slip": ["table.month thead", "tr.its-flags"],
    "submit": ["main .heading", "main form"],
    "equation": ["main .trail", "main section"],
    "cell": ["main .trail", "main section"],
    "finding": ["main article"],
}
#: The tutorial's pictures, and the Chinese guide's.
SCENES = {
    "en": ["import-preview", "import-grid", "overview", "slip", "submit", "equation", "cell", "finding"],
    "zh": ["first-steps", "import-preview", "import-grid", "overview", "slip", "submit"],
}


class Photographer(Newcomer):
    def __init__(self, browser, language, scenes, folder):
        super().__init__(browser, language, device_scale_factor=1.5, timezone_id="Asia/Shanghai")
        self.page.set_viewport_size(WINDOW)
        self.scenes, self.folder = scenes, folder

    def looks_at(self, scene):
        if scene not in self.scenes:
            return
        self.page.wait_for_load_state()
        self.page.mouse.move(0, 0)
        self.page.evaluate("scrollTo(0, 0)")
        boxes = [self.page.locator(selector).first.bounding_box() for selector in FRAMES[scene]]
        left = min(box["x"] for box in boxes) - MARGIN
        top = min(box["y"] for box in boxes) - MARGIN
        right = max(box["x"] + box["width"] for box in boxes) + MARGIN
        bottom = max(box["y"] + box["height"] for box in boxes) + MARGIN
        frame = {"x": left, "y": top, "width": right - left, "height": bottom - top}
        picture = Image.open(io.BytesIO(self.page.screenshot(clip=frame, full_page=True)))
        save_small(picture, self.folder / self.reads(f"zh-{scene}.png", f"{scene}.png"))


def save_small(picture, path):
    picture.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(path, optimize=True)


def picture_of_the_report(report, path):
    """The part of a page that works out the landfill methane."""
    with pdfplumber.open(report) as pdf:
        page = next(page for page in pdf.pages if page.search(r"Landfill methane avoided\W+equation"))
        end = page.search(r"Carbon decayed from the waste of year x\W+equation")[0]["top"]
        part = page.crop((36, 18, page.width - 36, end - MARGIN))
        save_small(part.to_image(resolution=160, antialias=True).original, path)


def write_the_demo(folder):
    subprocess.run([sys.executable, "-m", "mrv", "demo", folder], check=True, capture_output=True)
    return demo_plant(folder)


def take_pictures(browser, plant, language, scratch, folder):
    """One whole walk, with the clerk in this language. Gives the text of the pages that it passed through."""
    clerk = Photographer(browser, language, SCENES[language], folder)
    verifier = Photographer(browser, "en", SCENES[language], folder)
    walk(clerk, verifier, plant, scratch)
    if language == "en":
        picture_of_the_report(scratch / "monitoring.pdf", folder / "report-page.png")
    return " ".join(clerk.has_read + verifier.has_read)


def main():
    PICTURES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch, chromium() as browser:
        os.environ["MRV_KEPT"] = str(Path(scratch, "kept"))
        plant = write_the_demo(Path(scratch, "mrv-demo"))
        for language in SCENES:
            Path(scratch, language).mkdir()
            take_pictures(browser, plant, language, Path(scratch, language), PICTURES)


if __name__ == "__main__":
    main()
