"""From a plant's work orders to a maintenance plan, on the models of `fleet` and `life`.

`record` settles what the orders say; `totals`, `trend` and `peers` describe the assets; `parts` fits each part's lives;
`forecast` and `plan` look ahead.
"""
