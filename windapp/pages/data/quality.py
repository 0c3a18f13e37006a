"""What each quality rule excluded, and how that moved the result."""

from collections.abc import Iterator
from dataclasses import replace

from windapp.base.errors import MissingInput
from windapp.base.units import Kind
from windapp.engine.quality.rules import ICING, RULES, SHADOW, STUCK, Rule
from windapp.model.analysis import Analysis
from windapp.model.results.record.channels import channels_of, speed_channel
from windapp.model.results.record.effects import Cleaning, Effect, cleaning, exclusions
from windapp.model.results.record.flag_notes import SEE_RULES, flag_notes
from windapp.model.results.record.flags import RULE_NAMES, all_marks, pairs
from windapp.model.results.record.wording import share_text
from windapp.model.settings import declaration
from windapp.pages.content import Block, Cell, Column, Figure, Figures, Row, Table
from windapp.pages.text import quantity_text

_CHANGES = (
    Column("Mean", "%", help="Change in the mean speed."),
    Column("Power density", "%", help="Change in the power density."),
)


def build(analysis: Analysis) -> Iterator[Block]:
    if analysis.record.table is not None:
        raise MissingInput(
            f"The quality rules need single readings, and {analysis.name} is a frequency table."
        )
    name, done = speed_channel(analysis).name, cleaning(analysis)
    total = done.total
    share = f"{share_text(total.values / total.before.size)} of {total.before.size:,}" if total.values else ""
    yield Figures(
        (
            Figure("Values excluded", total.values, digits=0, detail=share),
            Figure("Mean as measured", total.before.mean_ms, "m/s", 3),
            Figure("Mean after flags", total.after.mean_ms, "m/s", 3),
            Figure("Change in power density", 100 * total.power_change, "%", 2),
        )
    )
    yield _rule_table(analysis, name, done)
    for note in flag_notes(analysis):
        yield replace(note, actions=tuple(action for action in note.actions if action != SEE_RULES))
    if done.suspect:
        yield Table(
            f"Suspect values in {name}",
            (Column("Rule"), Column("Suspect", digits=0), *_CHANGES),
            tuple(Row((RULE_NAMES[rule], *_cells(effect))) for rule, effect in done.suspect.items()),
            "These values are kept. The changes are what leaving them out would do.",
        )
    if by_channel := exclusions(analysis):
        rules = [rule for rule in RULE_NAMES if any(rule in counts for counts in by_channel.values())]
        yield Table(
            "Values excluded from each channel",
            (Column("Channel"), *(Column(RULE_NAMES[rule], digits=0) for rule in rules)),
            tuple(
                Row((channel, *(counts.get(rule, 0) for rule in rules)))
                for channel, counts in by_channel.items()
            ),
            "Channels that lose nothing are not listed. A deviation or gust is excluded with its mean.",
        )
    if analysis.settings.automatic_flags:
        yield _threshold_table(analysis)


def _cells(effect: Effect) -> tuple[Cell, ...]:
    return effect.values, 100 * effect.mean_change, 100 * effect.power_change


def _rule_table(analysis: Analysis, name: str, done: Cleaning) -> Table:
    idle = {rule.id: _why_idle(analysis, rule) for rule in RULES}
    rows = []
    for rule, label in RULE_NAMES.items():
        if idle.get(rule):
            rows.append(Row((label,), reason=idle[rule]))
        else:
            excluded = _cells(done.excluded[rule]) if rule in done.excluded else (0, None, None)
            rows.append(Row((label, *excluded, done.suspect[rule].values if rule in done.suspect else 0)))
    return Table(
        f"What each rule did to {name}",
        (Column("Rule"), Column("Excluded", digits=0), *_CHANGES, Column("Suspect", digits=0)),
        (*rows, Row(("Together", *_cells(done.total), None), strong=True)),
        "Values excluded, and the change that this makes, each rule after those above it. "
        "Suspect values are kept.",
    )


def _why_idle(analysis: Analysis, rule: Rule) -> str:
    if not (analysis.settings.automatic_flags and getattr(analysis.settings, rule.switch)):
        return "Switched off"
    if rule in (ICING, STUCK) and analysis.record.times is None:
        return "Needs times"
    if rule is ICING and not channels_of(analysis, Kind.TEMPERATURE):
        return "Needs a temperature channel"
    # A rule that found something has run, which spares comparing the pairs again.
    if rule is SHADOW and all(marks.rule != rule.id for marks in all_marks(analysis)) and not pairs(analysis):
        return "Needs two anemometers at one height, and a vane"
    return ""


def _threshold_table(analysis: Analysis) -> Table:
    rows = []
    for rule in RULES:
        for name in rule.thresholds if getattr(analysis.settings, rule.switch) else ():
            setting = declaration(name)
            value = quantity_text(getattr(analysis.settings, name), setting.unit, -6)
            rows.append(Row((rule.name, setting.label, value, setting.help)))
    columns = tuple(map(Column, ("Rule", "Threshold", "Value", "Meaning")))
    return Table(
        "Thresholds in force", columns, tuple(rows), "The settings of the rules that are switched on."
    )
