"""An openpyxl workbook as the bytes of a file."""

import copy
import io
from typing import Any

from xlreliability.errors import InputError


def openpyxl_bytes(workbook: Any) -> bytes:
    """An openpyxl workbook as a file. Saving closes its pictures and stamps its date, so copies stand in for those."""
    if not hasattr(workbook, "worksheets"):
        raise InputError(f"the workbook is a {type(workbook).__name__}; give a path or an openpyxl Workbook")
    for mode in ("read_only", "write_only", "data_only"):
        if getattr(workbook, mode):
            raise InputError(f"the workbook was opened with {mode}=True; open it without that, or give its path")
    properties, pictures = workbook.properties, [(sheet, sheet._images) for sheet in workbook.worksheets]
    buffer = io.BytesIO()
    try:
        workbook.properties = copy.copy(properties)
        for sheet, images in pictures:
            sheet._images = [_spare_picture(image) for image in images]
        workbook.save(buffer)
    finally:
        workbook.properties = properties
        for sheet, images in pictures:
            sheet._images = images
    return buffer.getvalue()


def _spare_picture(image: Any) -> Any:
    spare = copy.copy(image)
    stream = getattr(image.ref, "fp", image.ref)  # a path, an open file, or a Pillow image over one
    if hasattr(stream, "read"):
        position = stream.tell()
        stream.seek(0)
        spare.ref = io.BytesIO(stream.read())
        stream.seek(position)
    return spare
