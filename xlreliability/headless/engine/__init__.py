"""The calculator, formualizer, behind one adapter.

Each workaround for it is marked `Fault: some-name`. tests/headless/test_calculator_faults.py shows every such fault in
the bare calculator, and fails when an upgrade mends one.
"""
