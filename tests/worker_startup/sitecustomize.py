"""Python runs this as a worker of the server starts, which gives it the made-up methodology too."""

import tests.example_methodology  # noqa: F401
