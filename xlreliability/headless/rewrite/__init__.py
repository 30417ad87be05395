"""The second stage: writes a working copy whose formulas make the calculator give what Excel gives.

`rewriter` walks one formula's tree, `sheets` does so once for each family of filled formulas, and `working_copy`
puts the result in a file. `helpers` lists the functions that rewritten formulas call.
"""
