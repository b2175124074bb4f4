"""The docs against the product: their commands run, their Python runs, and their links lead somewhere."""

import re
import shlex
import shutil
from collections import defaultdict

import pytest
from click.testing import CliRunner

import mrv
from mrv.cli.main import cli
from tests.example_methodology import EXAMPLE
from tests.support import ROOT, every_command

PAGES = {path: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGES[page], re.MULTILINE | re.DOTALL)


def pages_with(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=lambda page: page.name
    )


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    folder = tmp_path_factory.mktemp("docs") / "mrv-demo"
    assert CliRunner().invoke(cli, ["--user", "owner", "demo", str(folder)], catch_exceptions=False).exit_code == 0
    return folder


@pytest.fixture
def after_the_demo(demo, tmp_path, monkeypatch):
    shutil.copytree(demo, tmp_path / "mrv-demo")
    monkeypatch.chdir(tmp_path)
    for name, value in {"MRV_DB": "mrv-demo/mrv.db", "MRV_LANG": "en", "MRV_USER": "owner"}.items():
        monkeypatch.setenv(name, value)


@pages_with("console")
def test_the_commands_run_and_print_what_the_page_shows(page, after_the_demo):
    """A line of output may be cut short with an ellipsis."""
    for block in blocks(page, "console"):
        for step in re.split(r"^\$ ", block.replace("\\\n", " "), flags=re.MULTILINE)[1:]:
            command, *shown = step.splitlines()
            program, *args = shlex.split(command, comments=True)
            result = CliRunner().invoke(cli, args, catch_exceptions=False)
            assert (program, result.exit_code) == ("mrv", 0), f"{command}\n{result.output}"
            printed = " ".join(result.output.split())
            pieces = [" ".join(piece.split()) for line in shown for piece in line.split("…")]
            assert [piece for piece in pieces if piece not in printed] == [], f"{command}\n{result.output}"


@pages_with("python")
def test_the_python_runs_and_prints_what_its_comments_say(page, after_the_demo, capsys):
    names = {}
    for block in blocks(page, "python"):
        exec(block, names)
        printed = capsys.readouterr().out
        assert [claim for claim in re.findall(r"print\(.*  # (.*)", block) if claim not in printed] == [], printed


def test_every_command_and_public_name_is_documented():
    text = "\n".join(PAGES.values())
    commands = [path for path, command in every_command(cli) if path and not hasattr(command, "list_commands")]
    assert [
        path for path in commands if not re.search(rf"\b{' '.join(path)}\b", PAGES[ROOT / "docs" / "commands.md"])
    ] == []
    assert [name for name in mrv.__all__ if not getattr(mrv, name) or not re.search(rf"[`.]{name}\b", text)] == []


def test_every_link_leads_to_a_file_and_every_page_is_linked():
    links = {
        (page.parent / target.partition("#")[0]).resolve()
        for page, text in PAGES.items()
        for target in re.findall(r"\]\((?!https?:|#)([^)]+)\)", text)
    }
    assert [link for link in links if not link.exists()] == []
    assert [page.name for page in PAGES if page not in links] == ["README.md"]


@pytest.mark.parametrize(("page", "folder"), [("methodology.md", "chengdu"), ("acm0022.md", "acm0022")])
def test_a_methodologys_page_names_functions_that_exist(page, folder):
    named = re.findall(r"`(\w+)\.(\w+)`", PAGES[ROOT / "docs" / page].partition("## Interpretations")[0])
    paths = [*ROOT.glob("methodologies/tools/**/*.py"), *ROOT.glob(f"methodologies/{folder}/*.py")]
    sources = defaultdict(str)
    for path in paths:
        sources[path.stem] += path.read_text(encoding="utf-8")
    functions = [(module, name) for module, name in named if module in sources and name not in ("py", "toml")]
    assert len(functions) > 20
    assert [(module, name) for module, name in functions if f"def {name}(" not in sources[module]] == []


def test_the_page_on_adding_a_methodology_quotes_the_example_as_it_is():
    page = ROOT / "docs" / "adding-a-methodology.md"
    files = [path for path in (EXAMPLE / "boiler").rglob("*") if path.suffix in (".py", ".toml", ".html")]
    source = "\n".join(path.read_text(encoding="utf-8") for path in files)
    quoted = [*blocks(page, "toml"), *blocks(page, "py")]
    assert len(quoted) > 4 and [block for block in quoted if block not in source] == []
