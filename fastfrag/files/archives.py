"""Zip archives, read in memory and within limits. Nothing is ever unpacked to disk."""

import io
import zipfile

from fastfrag import limits
from fastfrag.errors import InputError


def is_zip(data: bytes) -> bool:
    """Whether the bytes start as a zip archive does. A workbook is one too."""
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def open_zip(data: bytes, source: str) -> zipfile.ZipFile:
    """Open an archive, and refuse it if it would expand beyond the limits."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except Exception as error:  # damage surfaces as many unrelated types
        raise InputError(f"{source}: is a damaged or incomplete zip file ({error})") from None
    count, size = len(archive.infolist()), expanded_size(archive)
    limits.refuse_above(limits.ARCHIVE_FILES, count, f"{source}: holds {{}} files")
    limits.refuse_above(limits.ARCHIVE_BYTES, size, f"{source}: expands to {{}} bytes")
    return archive


def expanded_size(archive: zipfile.ZipFile) -> int:
    """The bytes that the archive declares. No member is read past its declared size."""
    return sum(member.file_size for member in archive.infolist())


def read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo, source: str) -> bytes:
    """Expand one file of an archive."""
    limits.refuse_above(limits.FILE_BYTES, member.file_size, f"{source}: has {{}} bytes")
    if member.flag_bits & 1:
        raise InputError(f"{source}: is protected by a password; unpack the archive first")
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        # Python expands the other methods without regard to the declared size.
        raise InputError(f"{source}: is not compressed by deflate; unpack the archive first")
    try:
        with archive.open(member) as file:
            return file.read(member.file_size + 1)
    except Exception as error:
        raise InputError(f"{source}: is damaged in its archive ({error})") from None
