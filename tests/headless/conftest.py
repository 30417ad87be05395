import pytest

from xlreliability.headless.rewrite import sheets


@pytest.fixture(autouse=True)
def no_sheet_is_recalled(monkeypatch):
    """Tests change limits and thresholds, which a rewriting that was kept would not see."""
    monkeypatch.setattr(sheets, "_MOST_KEPT", 0)
