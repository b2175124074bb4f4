"""The API against its OpenAPI description. The `api` fixture also holds each answer in other tests against it."""

from decimal import Decimal

import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from jsonschema import Draft202012Validator
from openapi_spec_validator import validate
from schemathesis import GenerationMode
from schemathesis.specs.openapi import checks

import mrv
from mrv.auth.tokens import add_token
from mrv.quality.flag import Doubt
from mrv.web.api.checking import checked
from mrv.web.api.description import OPERATIONS, PREFIX
from tests.web.programs import DESCRIPTION
from tests.web.support import PROJECT

QUICK = settings(max_examples=25, suppress_health_check=list(HealthCheck), phases=[Phase.generate])
CHECKS = [
    schemathesis.checks.not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]
#: These go on passing over what release 0.1.0 passed over, such as an unknown parameter.
LENIENT = ("records", "post_readings")
ODD = [None, True, 0, 1, 10**7, Decimal("1.5"), "", " ", "a", "a" * 65, "kg", "1-2", "2019-03-05", "2019-03-05 08:30"]
ODD += [[], {}, {"a": "b"}, {"a": None}]
ADDRESS = {"project": PROJECT, "flag": Doubt("no_evidence_import", None, None, "").id}


def test_it_is_valid_openapi_and_needs_no_token(app):
    answer = app.test_client().get(DESCRIPTION)
    validate(answer.json)
    assert (answer.status_code, answer.json["openapi"]) == (200, "3.1.0")


def test_it_has_every_route_of_the_api_and_no_other(app, api):
    served = {
        (method.lower(), rule.rule.replace("<", "{").replace(">", "}"))
        for rule in app.url_map.iter_rules()
        for method in rule.methods - {"HEAD", "OPTIONS"}
        if rule.rule.startswith("/api/")
    }
    paths = api.get(DESCRIPTION).json["paths"]
    assert served == {(method, path) for path in paths for method in paths[path]}


def cases_of(app, name):
    """Requests that follow the description, and requests that break it."""
    described = OPERATIONS[name]
    operation = schemathesis.openapi.from_wsgi(DESCRIPTION, app)[PREFIX + described.path][described.method]
    address = {key: value for key, value in ADDRESS.items() if f"{{{key}}}" in described.path}
    modes = list(GenerationMode) if described.query or described.json else [GenerationMode.POSITIVE]
    return st.one_of([operation.as_strategy(mode, path_parameters=address) for mode in modes])


@pytest.mark.parametrize("name", OPERATIONS)
def test_generated_requests_get_only_described_answers(app, plant, name, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    headers = {"Authorization": f"Bearer {add_token(plant, 'owner', 'test')}"}
    has_input = OPERATIONS[name].query or OPERATIONS[name].json
    wanted = CHECKS if name in LENIENT else [*CHECKS, checks.negative_data_rejection]

    @settings(QUICK, max_examples=QUICK.max_examples if has_input else 2)
    @given(cases_of(app, name))
    def send(case):
        case.call_and_validate(headers=headers, checks=wanted)

    send()
    assert mrv.audit(plant, originals=True).passed


def variants(schema):
    """Values for a schema, right and wrong: the odd ones in its place, and then in each place within it."""
    yield from ODD
    yield from ([item] for item in variants(schema["items"])) if "items" in schema else ()
    for key, own in schema.get("properties", {}).items():
        rest = {other: usual(schema["properties"][other]) for other in schema["required"] if other != key}
        yield rest
        yield from (rest | {key: value} for value in variants(own))


def usual(schema):
    return next(value for value in variants(schema) if Draft202012Validator(schema).is_valid(value))


@pytest.mark.parametrize("name", [name for name, operation in OPERATIONS.items() if operation.json or operation.query])
def test_our_check_of_a_request_agrees_with_a_full_validator(name):
    described = OPERATIONS[name]
    schema = described.json or described.form or described.query
    requests = [value for value in variants(schema) if isinstance(value, dict)]
    verdicts = [Draft202012Validator(schema).is_valid(request) for request in requests]
    assert [not checked(request, schema).problems for request in requests] == verdicts
    assert set(verdicts) == {True, False}
