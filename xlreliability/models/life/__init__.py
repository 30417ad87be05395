"""Life data analysis.

One core fits every law to every kind of censoring. A time is placed on an axis, y = ln t or y = t, and the law says
how z = b·y − a is distributed: on probability paper, b is the slope of the fitted line and a shifts it. The
log-likelihood is concave in (a, b) wherever z has a fixed log-concave density, unless units entered late.

`sample` holds the data and `laws` the laws. `observations` gives each row's log-likelihood, on which a model of any
size is built: `newton` maximises it and `profile` gives its bounds, as for `mixture` and `regression`. Two parameters
have a faster path: `likelihood`, `existence` and `maximum` find the fit, `fit` and `region` give its bounds, and
`location` adds a failure-free period. `analysis` chooses among these, and `recent` caches its results.

Overflow in a far tail is expected and handled, so callers switch numpy's floating-point warnings off.
"""
