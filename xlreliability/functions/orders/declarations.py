"""Work orders"""

from xlreliability.cells.arguments import Block, Number
from xlreliability.cells.domains import whole_numbers
from xlreliability.cells.results import Pairs, Result, Table
from xlreliability.cells.values import Grid
from xlreliability.functions.declaration import worksheet_function
from xlreliability.functions.example import Example
from xlreliability.functions.orders import planning, tables
from xlreliability.functions.orders.reading import read_orders
from xlreliability.functions.orders.settings import read_settings

_LOG = (
    Block("A row for each order: asset, time, order type, part, restored, downtime, cost. The last may be left off"),
    Block("Two columns, label and value, such as time_basis and ages. Omitted: the times are dates"),
    Block("The names of further assets, which have no order. Those that have one may be among them"),
)
_MOST = Number("The most rows to give after the header. Omitted: all", whole_numbers(2))
_COSTS = Block("A row for each part: its name, planned cost, failure cost, and lead time in days. Numbers may be blank")

# Made-up orders for the examples: two pumps, each watched from new to 1,000 h.
_PUMPS = (
    [
        ["A", 200, "failure", "seal"],
        ["A", 500, "failure", "seal"],
        ["A", 900, "failure", "belt"],
        ["A", 1000, "end", ""],
        ["B", 600, "failure", "seal"],
        ["B", 1000, "end", ""],
    ],
    [["time_basis", "ages"]],
)
_WEARING = [["A", age, "failure", "seal"] for age in (900, 1900, 3000, 3950, 5000)] + [["A", 5600, "end", ""]]


@worksheet_function(
    *_LOG, result=Result.PAIRS, example=Example(_PUMPS, 500, "The MTBF: four failures in 2,000 h.", at=(11, 2))
)
def orders_summary(orders: Grid, settings: Grid | None = None, other_assets: Grid | None = None) -> Pairs:
    """A log of work orders in sum: its failures, downtime, cost, MTBF and trend, one part's fit, and what was assumed.

    All the `ORDERS_` functions read a log as `EVENT_LIVES` does, and take the same `settings`. Its labels are the
    inputs of the [work-orders template](work-orders.md#inputs): time_basis, time_unit, record_start, record_end,
    new_at_start, fleet_size, same_parts, trim_silent, downtime_unit, failure_types, planned_types, other_types,
    confidence_level, chosen_part, yearly_use and service_level. From Python, `settings` may be a dict. Times are in
    time_unit and downtimes in hours. A figure that the log does not give is an empty cell.

    | Labels | Meaning |
    |---|---|
    | assets, parts, named_parts | Counts. `parts` has one more where some orders name none |
    | start, end, unit_hours | The record's limits, as the log gives times; the hours in time_unit |
    | failures … downtime_ratio | As in `ORDERS_BY_ASSET`, for all together |
    | worse_assets | How many fail more often than chance explains |
    | trend, trend_shape … trend_p_value | rising, falling, none (at 5%) or unknown, and the figures of `FLEET_TREND` |
    | trend_clustered_p_value | The p-value after allowing for failures that come in clusters |
    | part, failed_lives … pattern | As in `ORDERS_BY_PART`, for chosen_part |
    | merged_orders … shortened_assets | How many orders, failures, lives or assets each assumption concerns |
    | warning | A sign that the log was misread, if there is one |
    """
    given = read_settings(settings)
    return tables.summary(read_orders(orders, given, other_assets), given.chosen_part)


@worksheet_function(
    *_LOG, _MOST, result=Result.TABLE, example=Example(_PUMPS, 3, "Pump A leads, with three failures.", at=(2, 2))
)
def orders_by_asset(
    orders: Grid, settings: Grid | None = None, other_assets: Grid | None = None, rows: int | None = None
) -> Table:
    """The bad actors: each asset's failures, downtime, cost, MTBF and MTTR, and whether it is worse than the rest.

    Columns: asset, failures, downtime, cost, exposure, mtbf, mtbf_lower, mtbf_upper, mttr, downtime_ratio,
    downtime_rank, cost_rank, expected, p_value, worse, main_part (which failed most on it), main_part_failures.
    The most failures come first. Where `rows` leaves some out, those kept rank highest in any of the three ways.

    Downtime is that of failures, and cost that of all orders. The bounds are those of `MTBF_BOUNDS`, and the ratio is
    `DOWNTIME_K`. `expected` is the asset's failures at the others' rate. `worse` is 1 where `p_value`, which allows
    for the number of assets and for failures that come in clusters, is below 0.05.
    """
    return tables.by_asset(read_orders(orders, read_settings(settings), other_assets), rows)


@worksheet_function(
    *_LOG, _MOST, result=Result.TABLE, example=Example(_PUMPS, 2000 / 3, "The MTBF of a pump's seal.", at=(2, 6))
)
def orders_by_part(
    orders: Grid, settings: Grid | None = None, other_assets: Grid | None = None, rows: int | None = None
) -> Table:
    """Each part's failures, downtime, cost, MTBF and MTTR, and the Weibull fit to its lives.

    Columns: part, then failures to cost_rank as in `ORDERS_BY_ASSET`; assets (that have the part), failed_lives,
    suspended_lives; scale, shape and b10, each with _lower and _upper; pattern. The bounds are the adjusted ones.

    `pattern` is "wear-out" where the shape's lower bound is above 1, "early failures" where its upper bound is below
    1, and else "no wear-out shown". With "trend" or "no part named" the gaps are not the lives of one part, whatever
    the fit. "too few failures" is under five, and "times too coarse" is wear-out that rounding could explain.
    """
    return tables.by_part(read_orders(orders, read_settings(settings), other_assets), rows)


@worksheet_function(
    *_LOG, _MOST, result=Result.TABLE, example=Example(_PUMPS, 1.5, "By 600 h, the failures of a pump.", at=(4, 3))
)
def orders_mcf(
    orders: Grid, settings: Grid | None = None, other_assets: Grid | None = None, rows: int | None = None
) -> Table:
    """The mean cumulative number of failures of an asset, from a log of work orders: time, at_risk, mcf, lower, upper.

    It is `FLEET_MCF` of the merged failures, with each asset at risk only during its own record. `time` is a date, an
    age or a reading, as in the log. `rows` thins the curve evenly, and keeps both ends. One asset alone has no bounds.
    """
    return tables.mean_cumulative(read_orders(orders, read_settings(settings), other_assets), rows)


@worksheet_function(
    *_LOG,
    _MOST,
    result=Result.TABLE,
    example=Example(_PUMPS, 0.7 / 5.4, "The median rank of the shortest of five seals' lives.", at=(2, 2)),
)
def orders_plot(
    orders: Grid, settings: Grid | None = None, other_assets: Grid | None = None, rows: int | None = None
) -> Table:
    """The probability plot of one part's lives, from a log of work orders: time, cdf, fitted, lower, upper.

    A row for each failed life of chosen_part, with its median rank as in `PLOT_POSITIONS`, and the share failed by
    then under the Weibull fit, with bounds. `rows` thins the points, and keeps both ends. With no fit there is no row.
    """
    given = read_settings(settings)
    read = read_orders(orders, given, other_assets)
    return tables.probability_plot(read.plant.parts[tables.chosen(read, given.chosen_part)], rows)


@worksheet_function(
    *_LOG,
    _MOST,
    _COSTS,
    result=Result.TABLE,
    example=Example(_PUMPS, 26.28, "Three seals failed in 1,000 h, so a year of 8,760 h brings 26.", at=(2, 6)),
)
def orders_plan(
    orders: Grid,
    settings: Grid | None = None,
    other_assets: Grid | None = None,
    rows: int | None = None,
    costs: Grid | None = None,
) -> Table:
    """The maintenance plan from a log of work orders: each part's failures next year, its spares and replacement age.

    The rows are those of `ORDERS_BY_PART`. [The template's page](work-orders.md#the-plan) has the methods.

    | Columns | Meaning |
    |---|---|
    | part, pattern, advice | "replace by age", "run to failure", "give its costs" or "none" |
    | units, last_year | Those in service, and their failures in the record's last year |
    | failures, failures_lower, failures_upper, failure_cost, spares | Next year, if run to failure |
    | age, overdue | When to replace, and how many units are older today |
    | saving, saving_at_lower, saving_at_upper | A year's in the long run, at the shape and at each of its bounds |
    | planned_replacements, failures_with_plan, spares_with_plan | Next year, if replaced at that age |
    """
    given = read_settings(settings)
    return planning.plan(read_orders(orders, given, other_assets), given, costs, rows)


@worksheet_function(
    *_LOG,
    _MOST,
    _COSTS,
    result=Result.TABLE,
    example=Example(
        (_WEARING, _PUMPS[1], None, None, [["seal", 1, 8]]),
        600,
        "The seal has run 600 h since it was fitted.",
        at=(2, 3),
    ),
)
def orders_due(
    orders: Grid,
    settings: Grid | None = None,
    other_assets: Grid | None = None,
    rows: int | None = None,
    costs: Grid | None = None,
) -> Table:
    """When each unit is due to be replaced, for the parts that ORDERS_PLAN gives an age. The most overdue come first.

    Columns: asset, part, age (at the end of the record), age_known, replace_at, left (below 0 if overdue), and due,
    which is a date, an age or a reading, as in the log. Where age_known is 0 the part was never renewed within the
    record: it is at least that old, and may be due sooner.
    """
    given = read_settings(settings)
    return planning.due(read_orders(orders, given, other_assets), given, costs, rows)
