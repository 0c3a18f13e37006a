"""The rules, each declared once, in the order in which they run."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from windapp.base.progress import checkpoint
from windapp.engine.quality.handbook import find_unusual
from windapp.engine.quality.icing import find_icing
from windapp.engine.quality.impossible import find_impossible
from windapp.engine.quality.mast import Finding, Limits, Mast
from windapp.engine.quality.shadow import find_shadow
from windapp.engine.quality.spikes import find_spikes
from windapp.engine.quality.stuck import find_stuck


@dataclass(frozen=True)
class Rule:
    id: str  # stored in projects, and printed by the command line
    name: str
    find: Callable[[Mast, Limits], Iterable[Finding]]
    thresholds: tuple[str, ...]  # names in `Limits`

    @property
    def switch(self) -> str:
        """The setting that turns the rule on, whose help says what the rule looks for."""
        return f"flag_{self.id}"


IMPOSSIBLE = Rule("impossible", "Impossible value", find_impossible, ("highest_speed_ms",))
SPIKE = Rule("spike", "Spike", find_spikes, ("spike_speed_ms", "spike_temperature_k", "spike_pressure_hpa"))
ICING = Rule(
    "icing",
    "Icing",
    find_icing,
    (
        "icing_temperature_c",
        "icing_hours",
        "icing_speed_pct",
        "still_speed_deviation_ms",
        "still_direction_deviation_deg",
    ),
)
STUCK = Rule("stuck", "Stuck sensor", find_stuck, ("stuck_hours", "long_calm_hours"))
SHADOW = Rule("shadow", "Tower shadow", find_shadow, ("shadow_dip_pct",))
HANDBOOK = Rule(
    "handbook",
    "Handbook limits",
    find_unusual,
    ("suspect_deviation_ms", "suspect_gust_factor", "suspect_disagreement_ms"),
)

# Icing comes before the stuck sensor, which takes the stoppages that cold does not explain.
RULES = (IMPOSSIBLE, SPIKE, ICING, STUCK, SHADOW, HANDBOOK)


def inspect(mast: Mast, limits: Limits, rules: Iterable[Rule] = RULES) -> list[tuple[Rule, Finding]]:
    """Run `rules` in order. Afterwards `mast` is without the values that they exclude."""
    found = []
    for rule in rules:
        # With the first rule off, the others meet codes such as 1e300.
        with np.errstate(over="ignore", invalid="ignore"):
            for finding in rule.find(mast, limits):
                checkpoint("Checking the record")
                if finding.spans.size:
                    found.append((rule, finding))
                    if finding.excludes:
                        mast.exclude(finding)
    return found
