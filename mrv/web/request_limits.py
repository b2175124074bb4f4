"""How many files and fields one request may hold, and which limit a request that is too large went over."""

from typing import IO, Any

from flask import Request, request
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from methodologies.core.text import Text
from mrv.readers.formats.sheets import ARCHIVE_FILES
from mrv.web.wording import say

#: As many as a folder or a zip may have.
MOST_FILES = ARCHIVE_FILES
_MOST_FIELDS = 1000


class _TooManyFiles(RequestEntityTooLarge):
    pass


class CountingRequest(Request):
    """Werkzeug counts files and fields together, and raises one error for all its limits."""

    _files_met = 0

    def __init__(self, *args: Any, **keywords: Any) -> None:
        super().__init__(*args, **keywords)
        self.max_form_parts = MOST_FILES + _MOST_FIELDS

    def _get_file_stream(self, *args: Any, **keywords: Any) -> IO[bytes]:
        self._files_met += 1
        if self._files_met > MOST_FILES:
            raise _TooManyFiles
        return super()._get_file_stream(*args, **keywords)


def limit_passed(error: HTTPException) -> Text:
    if isinstance(error, _TooManyFiles):
        return say("too_large.files", most=MOST_FILES)
    most_bytes = request.max_content_length or 0
    if request.content_length is None or request.content_length > most_bytes:
        has_files = request.mimetype == "multipart/form-data"
        return say("error.http.413" if has_files else "too_large.text", megabytes=most_bytes // 2**20)
    return say("too_large.fields", most=_MOST_FIELDS, kilobytes=(request.max_form_memory_size or 0) // 1000)
