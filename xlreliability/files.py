"""Reading a file, and writing one so that it is never half there."""

import errno
import os
import shutil
from contextlib import suppress
from pathlib import Path
from typing import TypeAlias

from xlreliability.errors import InputError

PathLike: TypeAlias = str | os.PathLike[str]

LARGEST_FILE = 500_000_000  # bytes


def read_file(path: PathLike) -> bytes:
    path = Path(path)
    if path.is_dir():
        raise InputError("this is a folder; give a workbook in it")
    try:
        if (size := path.stat().st_size) > LARGEST_FILE:
            raise InputError(f"the file has {size:,} bytes, over the limit of {LARGEST_FILE:,}; split it")
        return path.read_bytes()
    except FileNotFoundError:
        raise InputError("there is no such file; check its name and folder") from None
    except OSError as fault:
        remedy = "check its name, folder and drive"
        if isinstance(fault, PermissionError):
            remedy = "check that you may open it, and that no other program has locked it"
        raise InputError(f"the file cannot be read ({fault.strerror}); {remedy}") from None


def write_atomically(path: PathLike, data: bytes) -> None:
    """Writes a file whole or not at all, making its folder if need be. A failure leaves an earlier file as it was."""
    target = Path(os.path.realpath(path))  # through a link, so that the link stays one
    draft = target.with_name(f".xlreliability-{os.urandom(6).hex()}.tmp")
    try:
        check_writable(target, path)
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("xb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            with suppress(OSError):  # it is gone or was never made, and this must not hide the first fault
                draft.unlink()
    except OSError as fault:
        raise InputError(f"{path} cannot be written ({fault.strerror}); {_remedy(fault, target)}") from None


def _remedy(fault: OSError, target: Path) -> str:
    """Windows gives one error number to many causes, so what is on the disk is looked at too."""
    nearest = next((folder for folder in target.parents if os.path.exists(folder)), None)
    if nearest is None:
        return f"connect {target.anchor}, which is not there, or save it on another drive"
    if not os.path.isdir(nearest):
        return f"{nearest} is a file, so give a folder in its place"
    if fault.errno in (errno.ENOSPC, errno.EDQUOT):
        return "free some space on the disk"
    if fault.errno in (errno.EACCES, errno.EPERM, errno.EBUSY) and os.path.exists(target):
        return "close it if it is open in Excel, or save it elsewhere"
    if fault.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
        return f"you may not write in {nearest}, so save it elsewhere"
    if fault.errno in (errno.ENAMETOOLONG, errno.ENOENT, errno.EINVAL, errno.EILSEQ):
        return 'give a shorter path, with none of < > : " | ? * in its names'
    return "check the drive, or save it elsewhere"


def check_writable(target: Path, shown: PathLike) -> None:
    """Refuses a target that is a folder, read-only or open in a spreadsheet. The message calls it `shown`."""
    if not target.exists():
        return
    if not target.is_file():
        raise InputError(f"{shown} is a folder or a device; give the name of a file")
    # A rename would replace a read-only file without complaint.
    if not target.stat().st_mode & 0o222 or not os.access(target, os.W_OK):
        raise InputError(f"{shown} is read-only; allow changes to it, or save under another name")
    # Only Windows locks an open file. Elsewhere the spreadsheet's next save would silently undo ours.
    for lock, program in ((f"~${target.name}", "Excel"), (f".~lock.{target.name}#", "LibreOffice")):
        if os.path.exists(target.with_name(lock)):
            raise InputError(f"{shown} is open in {program}; close it, or if it is closed already, delete {lock}")
