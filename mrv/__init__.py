"""Monitoring, reporting and verification of waste-to-energy carbon credits.

The names here are the public interface. Each is imported when it is first used, since most programs, like most
commands, need neither pandas nor a typesetter.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from mrv.version import VERSION as __version__

if TYPE_CHECKING:
    from methodologies.core.problems import Refusal
    from methodologies.core.text import speaking
    from mrv.calculation.calculation import calculate
    from mrv.ingest.evidence import add_evidence, withdraw_evidence
    from mrv.ingest.gaps import add_gap, remove_gap
    from mrv.ingest.imports import import_files
    from mrv.ingest.meters import add_meter, calibrate
    from mrv.ingest.projects import add_project, list_projects
    from mrv.ingest.record_withdrawal import withdraw_record
    from mrv.ingest.typed import record
    from mrv.ingest.withdrawal import withdraw
    from mrv.outlook.forecasting import forecast
    from mrv.outlook.simulation import uncertainty
    from mrv.reporting.report import write_report
    from mrv.review.audit import audit
    from mrv.review.bundle import export_bundle
    from mrv.review.bundle_audit import audit_bundle
    from mrv.review.findings import add_finding, close_finding, reply_to_finding
    from mrv.review.several_years import issue_years, submit_years, verify_years
    from mrv.review.workflow import issue, recall, reopen, return_year, submit, verify
    from mrv.store.database import Database

_HOMES = {
    "methodologies.core.problems": ("Refusal",),
    "methodologies.core.text": ("speaking",),
    "mrv.calculation.calculation": ("calculate",),
    "mrv.ingest.evidence": ("add_evidence", "withdraw_evidence"),
    "mrv.ingest.gaps": ("add_gap", "remove_gap"),
    "mrv.ingest.imports": ("import_files",),
    "mrv.ingest.meters": ("add_meter", "calibrate"),
    "mrv.ingest.projects": ("add_project", "list_projects"),
    "mrv.ingest.record_withdrawal": ("withdraw_record",),
    "mrv.ingest.typed": ("record",),
    "mrv.ingest.withdrawal": ("withdraw",),
    "mrv.outlook.forecasting": ("forecast",),
    "mrv.outlook.simulation": ("uncertainty",),
    "mrv.reporting.report": ("write_report",),
    "mrv.review.audit": ("audit",),
    "mrv.review.bundle": ("export_bundle",),
    "mrv.review.bundle_audit": ("audit_bundle",),
    "mrv.review.findings": ("add_finding", "close_finding", "reply_to_finding"),
    "mrv.review.several_years": ("issue_years", "submit_years", "verify_years"),
    "mrv.review.workflow": ("issue", "recall", "reopen", "return_year", "submit", "verify"),
    "mrv.store.database": ("Database",),
}

__all__ = [
    "Database",
    "Refusal",
    "__version__",
    "add_evidence",
    "add_finding",
    "add_gap",
    "add_meter",
    "add_project",
    "audit",
    "audit_bundle",
    "calculate",
    "calibrate",
    "close_finding",
    "export_bundle",
    "forecast",
    "import_files",
    "issue",
    "issue_years",
    "list_projects",
    "recall",
    "record",
    "remove_gap",
    "reopen",
    "reply_to_finding",
    "return_year",
    "speaking",
    "submit",
    "submit_years",
    "uncertainty",
    "verify",
    "verify_years",
    "withdraw",
    "withdraw_evidence",
    "withdraw_record",
    "write_report",
]


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(home), name)
    raise AttributeError(f"module 'mrv' has no attribute {name!r}")
