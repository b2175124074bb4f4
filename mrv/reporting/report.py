"""A crediting year's reports, in each format. PDF and DOCX are converted from the HTML, so their wording is one."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import Catalog, joined
from mrv.calculation.calculation import Calculation, load_calculation
from mrv.output import write_bytes
from mrv.progress import Step, announce
from mrv.review.frozen import year_calculation
from mrv.review.several_years import run_of_years
from mrv.store.database import Database
from mrv.store.snapshot import load_snapshot

say = Catalog("mrv.reporting", "report")
step = Catalog("mrv.reporting", "steps")

FORMATS = ("html", "pdf", "docx", "xlsx")
KINDS = ("monitoring", "verification")


def write_report(
    db: Database,
    project: str,
    year: int | Iterable[int],
    output: str | Path,
    *,
    kind: str = "monitoring",
    template: str | Path | None = None,
    annex: bool = False,
) -> None:
    """`render_report` into a file, whose extension names the format."""
    path = Path(output)
    if (extension := path.suffix.lower().lstrip(".")) not in FORMATS:
        raise Refusal(Problem(say("extension", known=joined(f".{name}" for name in FORMATS)), str(path), "output"))
    write_bytes(path, render_report(db, project, year, extension, kind=kind, template=template, annex=annex))


def render_report(
    db: Database,
    project: str,
    year: int | Iterable[int],
    format: str,
    *,
    kind: str = "monitoring",
    template: str | Path | None = None,
    annex: bool = False,
) -> bytes:
    """In the current language. A submitted year's figures are its frozen ones. Several years give one report.

    `template` is a folder whose files replace ours of the same name. `annex` adds the outlook.
    """
    if problems := list(_problems(format, kind, template is not None, annex)):
        raise Refusal(*problems)
    with db.reading() as session:
        years = run_of_years(load_snapshot(session, project), year if isinstance(year, Iterable) else [year])
    if format == "xlsx":
        from mrv.reporting.workbook import render_workbook

        announce(Step(step("format.xlsx")))
        return render_workbook(year_calculation(db, project, years[-1]), years[-1], load_calculation(db, project))
    calculations = {}
    for number in years:
        announce(Step(step("calculating", year=number)))
        calculations[number] = year_calculation(db, project, number)
    announce(Step(step("writing")))
    page = _page(db, calculations, kind, None if template is None else Path(template), annex)
    if format == "pdf":
        from mrv.reporting.document.pdf import to_pdf

        announce(Step(step("format.pdf")))
        return to_pdf(page)
    if format == "docx":
        from mrv.reporting.document.word import to_docx

        announce(Step(step("format.docx")))
        return to_docx(page)
    return page.encode("utf-8")


def _problems(format: str, kind: str, own_template: bool, annex: bool) -> Iterator[Problem]:
    if format not in FORMATS:
        yield Problem(say("format", name=format, known=joined(FORMATS)), field="format")
    if kind not in KINDS:
        yield Problem(say("kind", name=kind, known=joined(KINDS)), field="kind")
    if format == "xlsx":
        unfit = {"kind": kind == "verification", "template": own_template, "annex": annex}
        yield from (Problem(say("workbook", option=name), field=name) for name, given in unfit.items() if given)
    elif annex and kind == "verification":
        yield Problem(say("annex"), field="annex")


def _page(db: Database, calculations: Mapping[int, Calculation], kind: str, folder: Path | None, annex: bool) -> str:
    from mrv.reporting.annual.context import monitoring_context, verification_context
    from mrv.reporting.annual.several_years import several_years_context
    from mrv.reporting.templates import render_template

    context_of = verification_context if kind == "verification" else monitoring_context
    contexts = [context_of(db, calculation, year) | {"annex": None} for year, calculation in calculations.items()]
    last = calculations[max(calculations)]
    if annex:
        from mrv.reporting.outlook.sections import annex_context

        contexts[-1]["annex"] = annex_context(last)
    package = last.project.methodology.PACKAGE
    if contexts[1:]:
        return render_template("several_years.html", several_years_context(kind, contexts), folder, package)
    return render_template(f"{kind}.html", contexts[0], folder, package)
