"""The days from which spreadsheets count their dates."""

import datetime

# Excel takes 1900 for a leap year, so day numbers from March 1900 on count from two days before that year began.
DAY_ZERO = datetime.datetime(1899, 12, 30)
DAY_ZERO_1904 = datetime.datetime(1904, 1, 1)


def day_number(moment: datetime.datetime) -> float:
    """A moment as a spreadsheet's date serial number: noon on 1 January 2024 is 45292.5."""
    return (moment.replace(tzinfo=None) - DAY_ZERO) / datetime.timedelta(days=1)
