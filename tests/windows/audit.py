"""Validates workbooks against the Open XML schemas: `python -m tests.windows.audit FILE...`."""

import sys

from openxml_audit import FileFormat, OpenXmlValidator


def main(paths):
    validator = OpenXmlValidator(file_format=FileFormat.MICROSOFT_365)
    results = {path: validator.validate(path) for path in paths}
    invalid = [path for path, result in results.items() if not result.is_valid]
    for path in invalid:
        print(path, *results[path].errors, sep="\n  ")
    print(f"{len(paths) - len(invalid)} passed, {len(invalid)} failed")
    return bool(invalid or not paths)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
