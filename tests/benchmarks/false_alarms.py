"""How often life-data finds a mixture, unlike groups or unlike modes in samples of one Weibull distribution.

python -m tests.benchmarks.false_alarms [SAMPLES]
"""

import sys

import numpy as np

from xlreliability import life_compare, life_summary
from xlreliability.templates.life_data.ranking import MIXTURE_LEAD, TWO_POPULATIONS
from xlreliability.templates.life_data.subsets import GROUPS_LEVEL, MODES_LEVEL

# Units, the share of them that fail, whether those that do not are suspended at random, and the groups.
DESIGNS = (
    (10, 1, False, 2),
    (20, 1, False, 2),
    (40, 1, False, 20),
    (40, 0.5, True, 3),
    (100, 1, False, 4),
    (200, 0.1, False, 4),
    (500, 0.5, True, 5),
)


def alarms(rng, units, share, at_random, groups):
    lives = rng.weibull(2, units)
    if at_random:
        ends = rng.weibull(2, units) * np.sqrt(share / (1 - share))
    else:
        ends = np.sqrt(-np.log1p(-share)) if share < 1 else np.inf
    times, failed = np.minimum(lives, ends), lives <= ends
    aicc = {law: value for law, value, *_ in life_compare(times, failed, laws="all")[1:] if value is not None}
    lead = aicc.get("weibull", -np.inf) - min(aicc.get(law, np.inf) for law in TWO_POPULATIONS)
    modes = rng.choice(["wear", "crack"], units).tolist()
    summary = life_summary(times, failed, modes=modes, groups=[f"g{n % groups}" for n in range(units)])
    return lead > MIXTURE_LEAD, (summary.groups_p or 1) < GROUPS_LEVEL, (summary.modes_p or 1) < MODES_LEVEL


if __name__ == "__main__":
    samples, rng = int(sys.argv[1]) if sys.argv[1:] else 100, np.random.default_rng(1)
    print("| Units | Suspended | Groups | Mixture | Groups differ | Modes differ |\n|---|---|---|---|---|---|")
    for design in DESIGNS:
        units, share, at_random, groups = design
        rates = np.mean([alarms(rng, *design) for _ in range(samples)], axis=0)
        suspended = "none" if share == 1 else f"{1 - share:.0%} {'at random' if at_random else 'at one time'}"
        print(f"| {units} | {suspended} | {groups} |", *(f"{rate:.1%} |" for rate in rates), flush=True)
