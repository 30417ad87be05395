"""The fourth stage: gives each error its reason, and warns of each value that may differ from Excel's."""
