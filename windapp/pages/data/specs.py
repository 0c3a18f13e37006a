"""The pages of the Data tab, and their controls."""

from collections.abc import Callable, Iterator

from windapp.engine.quality.rules import RULES, Rule
from windapp.model.analysis import Analysis
from windapp.model.results.record.channels import channels
from windapp.model.results.record.flags import pairs
from windapp.model.results.record.scatter import compared_channels
from windapp.model.settings import Settings
from windapp.pages.data import compare, coverage, quality, source, timeline
from windapp.pages.data.controls import DATE_RANGE, MONTH_WEIGHTING, SPEED_CHANNEL, channel_label
from windapp.pages.page import Control, PageSpec


def _has_channels(analysis: Analysis) -> bool:
    return bool(analysis.record.channels)


def _channel_control(setting: str, group: str, chosen: Callable[[Analysis], object]) -> Control:
    def choices(analysis: Analysis) -> dict[object, str]:
        return {name: channel_label(channel) for name, channel in channels(analysis).items()}

    def automatic(analysis: Analysis) -> object:
        return chosen(analysis.supposing(**{setting: Settings.model_fields[setting].default}))

    return Control(setting, choices, lambda analysis: len(channels(analysis)) > 1, group, automatic=automatic)


def _shown_names(analysis: Analysis) -> tuple[str, ...]:
    return tuple(channel.name for channel in timeline.shown_channels(analysis))


def _rule_controls(rule: Rule) -> Iterator[Control]:
    def offered(analysis: Analysis) -> bool:
        return _has_channels(analysis) and analysis.settings.automatic_flags

    def running(analysis: Analysis) -> bool:
        return offered(analysis) and getattr(analysis.settings, rule.switch)

    yield Control(rule.switch, when=offered, group=rule.name)
    yield from (Control(name, when=running, group=rule.name) for name in rule.thresholds)


_AUTOMATIC = Control("automatic_flags", when=_has_channels, group="Flags")

PAGES = (
    PageSpec(
        "data",
        "Data",
        "Measurements",
        timeline.build,
        (
            _AUTOMATIC,
            Control("listed_flags", when=_has_channels, group="Flags"),
            _channel_control("shown_channels", "Plot", _shown_names),
        ),
        manual="quality.md#flags",
    ),
    PageSpec(
        "quality",
        "Data",
        "Quality",
        quality.build,
        (SPEED_CHANNEL, _AUTOMATIC, *(control for rule in RULES for control in _rule_controls(rule))),
        manual="quality.md#the-rules",
    ),
    PageSpec(
        "coverage",
        "Data",
        "Coverage",
        coverage.build,
        (SPEED_CHANNEL, *DATE_RANGE, MONTH_WEIGHTING),
        manual="quality.md#coverage-and-seasons",
    ),
    PageSpec(
        "compare",
        "Data",
        "Compare",
        compare.build_scatter,
        (
            _channel_control("compare_x", "Channels", lambda analysis: compared_channels(analysis)[0].name),
            _channel_control("compare_y", "Channels", lambda analysis: compared_channels(analysis)[1].name),
            *DATE_RANGE,
        ),
        manual="quality.md#comparing-channels",
    ),
    PageSpec(
        "shadow",
        "Data",
        "Tower shadow",
        compare.build_shadow,
        (
            SPEED_CHANNEL,
            Control("shadow_dip_pct", when=lambda analysis: bool(pairs(analysis)), group="Shadow"),
        ),
        manual="quality.md#tower-shadow",
    ),
    PageSpec("source", "Data", "Source", source.build, manual="quality.md#correcting-a-site-or-a-channel"),
)
