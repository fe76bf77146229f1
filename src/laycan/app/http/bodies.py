"""Reads a request's body, chunked or gzipped, and never more of it than the limit."""

import zlib
from collections.abc import AsyncGenerator

from starlette.datastructures import UploadFile
from starlette.formparsers import MultiPartException, MultiPartParser
from starlette.requests import ClientDisconnect, Request

from laycan.app.documents.files import Upload
from laycan.app.errors import ApiError, ErrorCode
from laycan.solver.errors import FieldError

_GZIP_FRAMING = 16 + zlib.MAX_WBITS
_INFLATE_STEP_BYTES = 1 << 20
_UPLOAD_HINT = "send multipart/form-data with one part named 'file', as in curl -F file=@fleet.xlsx"


async def read_json_bytes(request: Request, limit: int) -> bytes:
    media_type = _media_type(request)
    if media_type not in ("", "application/json") and not media_type.endswith("+json"):
        detail = f"the body is labelled {media_type!r}; send JSON with Content-Type: application/json"
        raise ApiError(ErrorCode.UNSUPPORTED_MEDIA_TYPE, detail)
    return b"".join([chunk async for chunk in _content(request, limit)])


async def read_upload(request: Request, limit: int, *, mapped: bool = False) -> Upload:
    """The one file in a form. With `mapped`, a part named `mapping` may come beside it."""
    if _media_type(request) != "multipart/form-data":
        raise ApiError(ErrorCode.UNSUPPORTED_MEDIA_TYPE, _UPLOAD_HINT)
    parser = MultiPartParser(request.headers, _content(request, limit), max_files=2, max_fields=20)
    try:
        form = await parser.parse()
    except (MultiPartException, ValueError, LookupError):
        raise ApiError(ErrorCode.MALFORMED_BODY, f"the form cannot be read; {_UPLOAD_HINT}") from None
    try:
        known, names = ("file", "mapping") if mapped else ("file",), [name for name, _ in form.multi_items()]
        strays = [
            FieldError(name, "unknown part; settings go in the query") for name in form if name not in known
        ]
        strays += [FieldError(name, "is given twice; keep one") for name in known if names.count(name) > 1]
        file = form.get("file")
        if not isinstance(file, UploadFile):
            raise ApiError.of_fields(ErrorCode.INVALID_INPUT, [FieldError("file", _UPLOAD_HINT), *strays])
        if strays:
            raise ApiError.of_fields(ErrorCode.INVALID_INPUT, strays)
        mapping = form.get("mapping", "")
        mapping_json = mapping.encode() if isinstance(mapping, str) else await mapping.read()
        return Upload(file.filename or "", await file.read(), mapping_json)
    finally:
        await form.close()


def _media_type(request: Request) -> str:
    return request.headers.get("content-type", "").partition(";")[0].strip().lower()


def _content(request: Request, limit: int) -> AsyncGenerator[bytes, None]:
    declared = request.headers.get("content-length", "")
    if declared.isdecimal() and float(declared) > limit:
        raise _too_large(limit)
    encoding = request.headers.get("content-encoding", "identity").strip().lower()
    sent = _at_most(request.stream(), limit)
    if encoding in ("gzip", "x-gzip"):
        return _at_most(_inflated(sent), limit)
    if encoding not in ("identity", ""):
        detail = f"Content-Encoding {encoding!r} is not supported; use gzip, or none"
        raise ApiError(ErrorCode.UNSUPPORTED_MEDIA_TYPE, detail)
    return sent


async def _at_most(chunks: AsyncGenerator[bytes, None], limit: int) -> AsyncGenerator[bytes, None]:
    size = 0
    try:
        async for chunk in chunks:
            size += len(chunk)
            if size > limit:
                raise _too_large(limit)
            yield chunk
    except ClientDisconnect:
        raise ApiError(ErrorCode.MALFORMED_BODY, "the connection closed before the body ended") from None


async def _inflated(chunks: AsyncGenerator[bytes, None]) -> AsyncGenerator[bytes, None]:
    """Inflates in small steps, since a kilobyte of gzip can hold a megabyte."""
    inflater = zlib.decompressobj(_GZIP_FRAMING)
    try:
        async for chunk in chunks:
            while chunk and not inflater.eof:
                yield inflater.decompress(chunk, _INFLATE_STEP_BYTES)
                chunk = inflater.unconsumed_tail
            if chunk or inflater.unused_data:
                raise zlib.error("more follows the end of the stream")
        yield inflater.flush()
        if not inflater.eof:
            raise zlib.error("the stream is cut short")
    except zlib.error as error:
        raise ApiError(ErrorCode.MALFORMED_BODY, f"the body is not one gzip stream: {error}") from None


def _too_large(limit: int) -> ApiError:
    detail = f"the body holds more than {limit:,} bytes; send less, or raise LAYCAN_MAX_BODY_BYTES"
    return ApiError(ErrorCode.BODY_TOO_LARGE, detail)
