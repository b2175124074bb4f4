"""A program that calls the API, and holds every answer against the description that the API serves."""

from flask.testing import FlaskClient
from jsonschema import Draft202012Validator

from mrv.auth.tokens import add_token
from tests.support import sql
from tests.web.support import PROJECT

API = f"/api/v1/projects/{PROJECT}"
DESCRIPTION = "/api/v1/openapi.json"


class Program(FlaskClient):
    description = None

    def open(self, *args, **options):
        answer = super().open(*args, **options)
        request = answer.request
        routes = self.application.url_map.bind("")
        if routes.test(request.path, request.method):
            rule, _ = routes.match(request.path, request.method, return_rule=True)
            path = rule.rule.replace("<", "{").replace(">", "}")
            self._check(answer, self.description["paths"][path][request.method.lower()]["responses"])
        else:
            self._check(answer, self.description["components"]["responses"] | {"405": {"$ref": "404"}})
        return answer

    def _check(self, answer, responses):
        components, described = self.description["components"], responses[str(answer.status_code)]
        if "$ref" in described:
            described = components["responses"][described["$ref"].rpartition("/")[2]]
        content = described["content"][answer.mimetype]
        if answer.is_json:
            Draft202012Validator(content["schema"] | {"components": components}).validate(answer.json)


def program(app, db, user):
    client = Program(app, app.response_class)
    client.description = app.test_client().get(DESCRIPTION).json
    client.description["components"] = _closed(client.description["components"])
    client.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {add_token(db, user, 'test')}"
    return client


def _closed(schema):
    """The description lets later releases add keys. This one must describe all that it sends."""
    if isinstance(schema, list):
        return [_closed(each) for each in schema]
    if not isinstance(schema, dict):
        return schema
    is_open = "properties" not in schema or "other keys" in schema.get("description", "")
    return {key: _closed(value) for key, value in schema.items()} | ({} if is_open else {"additionalProperties": False})


def fields(answer):
    """The places of a refusal's problems."""
    assert answer.status_code == 422, answer.json
    return [problem["field"] for problem in answer.json["problems"]]


def events(db):
    return sql(db.name, "SELECT count(*) FROM events")[0][0]
