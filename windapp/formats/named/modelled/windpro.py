"""windPRO's meteo data export. Disabled values are printed too, and told by their status columns."""

import re

from windapp.base.units import Kind
from windapp.formats.named import headers
from windapp.formats.named.columns import OTHER, among, read_by_facts
from windapp.formats.named.format import Format, marked
from windapp.formats.options import DateOrder, ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table.facts import ColumnFacts, Facts

_NAME = "windPRO"
_SIGNAL = re.compile(r"(([A-Za-z]+)UID_([^|]*))(\|.*)?")
_KINDS = {
    "MeanWindSpeed": Kind.SPEED,
    "(Std|Standard).*(Speed|WS).*|.*Speed(Std|Standard).*": Kind.SPEED_STD,
    "Max.*Speed": Kind.GUST,
    "Min.*Speed": Kind.SPEED_MIN,
    "(Wind)?Direction": Kind.DIRECTION,
    "(Std|Standard).*Dir.*|Dir.*Std.*": Kind.DIRECTION_STD,
    "Temperature": Kind.TEMPERATURE,
    "(Air)?Pressure": Kind.PRESSURE,
    "RelativeHumidity": Kind.HUMIDITY,
}
_DATE_ORDERS: dict[str, DateOrder] = {"d": "dmy", "M": "mdy"}


def _read(file: InputFile, options: ReadOptions) -> Reading:
    line = headers.table_line(file, r"TimeStamp\W", _NAME)
    text, above = "\n".join(file.head[:line]), headers.values_by_key(file.head[:line])
    signals = [match for name in headers.cells(file.head[line]) if (match := _SIGNAL.fullmatch(name))]
    means = {signal[3]: signal[0] for signal in signals if signal[2] == "MeanWindSpeed"}
    columns, statuses = {}, {}
    for signal in signals:
        kind = next((kind for pattern, kind in _KINDS.items() if re.fullmatch(pattern, signal[2])), None)
        parent = means.get(signal[3]) if kind in (Kind.SPEED_STD, Kind.GUST, Kind.SPEED_MIN) else None
        columns[signal[0]] = (
            ColumnFacts(kind, height_m=headers.height(signal[3]), parent=parent) if kind else OTHER
        )
        statuses[signal[0]] = (f"SampleStatus_{signal[3]}", f"DataStatus_{signal[1]}")
    minutes = headers.number(above.get("utc offset [minutes]"))
    has_units = "[" in headers.line_at(file, line + 1)
    facts = Facts(
        _NAME,
        decimal="," if re.search(r'Decimal separator:\s*"+,', text) else None,
        header_line=line,
        unit_line=line + 1 if has_units else None,
        date_order=_DATE_ORDERS.get(above.get("date time format", "")[:1]),
        utc_offset_h=None
        if minutes is None
        else headers.utc_offset(0 - minutes / 60),  # the sign is reversed
        columns=columns,
        only=True,
        texts=tuple(dict.fromkeys(name for pair in statuses.values() for name in pair)),
        speed_unit="m/s",
        station=(),
        site=headers.site(
            above.get("user label") or above.get("description"),
            headers.search(r"Latitude:[\s,;]*(-?\d+(?:[.,]\d+)?)", text),
            headers.search(r"Longitude:[\s,;]*(-?\d+(?:[.,]\d+)?)", text),
        ),
    )
    reading = read_by_facts(file, options, facts)
    bad = {name: ~among(texts, {"0", ""}) for name, texts in reading.texts.items()}
    rejected = {
        name: bad[sample] | bad[data]
        for name, (sample, data) in statuses.items()
        if {sample, data} <= set(bad)
    }
    return marked(reading, rejected=rejected)


FORMAT = Format(lambda file: headers.starts_with(file, "WindPRO Meteo Data Export"), _read)
