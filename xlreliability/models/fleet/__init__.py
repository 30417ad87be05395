"""Repairable equipment: an event log becomes outages and lives; recurrent failures give a mean curve and a trend."""
