"""Reads an event log: an export of work orders, a breakdown book, or the ages of machines at their repairs.

What each column holds (profiles) and what its header says (vocabulary) decide its meaning (columns). Then the order
types (kinds), the dates (times) or the ages and meter readings (readings), and the downtimes and costs (amounts) are
read. `recognition` tells an event log from other tables.
"""
