"""Controls that choose which wind is analysed, for any page that describes it."""

from collections.abc import Callable

from windapp.base.units import Kind
from windapp.formats.record import Channel
from windapp.model.analysis import Analysis
from windapp.model.results.record.channels import channels_of, speed_channel
from windapp.model.results.record.clean import shadow_free_pairs
from windapp.model.results.record.series import direction_channel
from windapp.model.settings import declaration
from windapp.pages.page import Control

_GROUP = "Record"


def channel_label(channel: Channel) -> str:
    """The channel's name, with its height unless the name gives it."""
    if channel.height_m is None or f"{channel.height_m:g}" in channel.name:
        return channel.name
    return f"{channel.name} ({channel.height_m:g} m)"


def has_times(analysis: Analysis) -> bool:
    return analysis.record.times is not None


def _choice_of(setting: str, kind: Kind, chosen: Callable[[Analysis], Channel | None]) -> Control:
    def choices(analysis: Analysis) -> dict[object, str]:
        derived = shadow_free_pairs(analysis) if kind is Kind.SPEED else ()
        offered: dict[object, str] = {one.name: channel_label(one) for one in channels_of(analysis, kind)}
        return offered | {name: name for name in derived}

    def automatic(analysis: Analysis) -> str | None:
        channel = chosen(analysis.supposing(**{setting: None}))
        return channel.name if channel else None

    return Control(
        setting, choices, lambda analysis: len(channels_of(analysis, kind)) > 1, _GROUP, automatic=automatic
    )


def _longer_steps(analysis: Analysis) -> dict[object, str]:
    step_s, chosen = analysis.record.step_s or 1, analysis.settings.averaging_s
    return {
        long_s: label
        for long_s, label in (declaration("averaging_s").choices or {}).items()
        if long_s in (0, chosen) or (isinstance(long_s, int) and long_s >= 2 * step_s)
    }


def _is_averaged(analysis: Analysis) -> bool:
    return has_times(analysis) and analysis.settings.averaging_s > 0


SPEED_CHANNEL = _choice_of("channel", Kind.SPEED, speed_channel)
DIRECTION_CHANNEL = _choice_of("direction_channel", Kind.DIRECTION, direction_channel)
DATE_RANGE = tuple(Control(setting, when=has_times, group=_GROUP) for setting in ("first_day", "last_day"))
AVERAGING = (
    Control("averaging_s", _longer_steps, has_times, _GROUP),
    Control("averaging_coverage_pct", when=_is_averaged, group=_GROUP),
)
MONTH_WEIGHTING = Control("month_weighting", when=has_times, group=_GROUP)

# All that shapes the wind of a distribution or a pattern. Add DIRECTION_CHANNEL where sectors are shown.
RECORD_CONTROLS = (SPEED_CHANNEL, *DATE_RANGE, *AVERAGING, MONTH_WEIGHTING)
