"""Zip files, which is what workbooks are too."""

import io
import zipfile
import zlib
from collections.abc import Mapping

from laycan.solver.formats.refusal import refusal

_MOST_MEMBERS = 2000


def is_zip(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def unpack(content: bytes, max_bytes: int) -> dict[str, bytes]:
    """Every file by its name. No more is inflated than the archive declares, whatever it really holds."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = [member for member in archive.infolist() if not member.filename.endswith("/")]
            if (fault := _fault(members, max_bytes)) is None:
                return {member.filename.replace("\\", "/"): _read(archive, member) for member in members}
    except (
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        OSError,
        NotImplementedError,
        ValueError,
        OverflowError,
    ):
        fault = "the file is damaged or cut short; save it again"
    raise refusal("", fault)


def pack(files: Mapping[str, bytes], compression: int = zipfile.ZIP_DEFLATED) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", compression) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def _fault(members: list[zipfile.ZipInfo], max_bytes: int) -> str | None:
    if len(members) > _MOST_MEMBERS:
        return f"the archive holds {len(members):,} files, and the limit is {_MOST_MEMBERS:,}"
    if (size := sum(member.file_size for member in members)) > max_bytes:
        return f"the file unpacks to {size:,} bytes, and the limit is {max_bytes:,}"
    if len({member.filename for member in members}) < len(members):
        return "the archive holds two files of one name; keep one"
    if any(member.flag_bits & 1 for member in members):
        return "the archive has a password; pack it again without one"
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        return "the archive uses an unusual compression; pack it again as an ordinary .zip"
    return None


def _read(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    with archive.open(member) as file:
        return file.read(member.file_size + 1)
