"""Reads an event log: an export of work orders, a breakdown book, or the ages of machines at their repairs.

What each column holds (profiles) and what its header says (vocabulary, meanings) decide its use (name_columns,
time_columns). Then the records' order types (kinds), their dates (dates) or ages and meter readings (readings), and
their downtimes and costs (amounts) are read and checked (checks). `readers/work_orders.py` runs these steps.
"""
