"""Kinds of channel, and the units that each may come in. Inside the app all values are SI."""

from enum import StrEnum
from typing import NamedTuple, TypeVar

from windapp.base.arrays import Floats

Values = TypeVar("Values", float, Floats)


class Unit(NamedTuple):
    id: str
    factor: float
    offset: float = 0.0

    def to_si(self, values: Values) -> Values:
        return values if (self.factor, self.offset) == (1, 0) else values * self.factor + self.offset

    def from_si(self, values: Values) -> Values:
        return values if (self.factor, self.offset) == (1, 0) else (values - self.offset) / self.factor


def _by_id(*units: Unit) -> dict[str, Unit]:
    return {unit.id: unit for unit in units}


# The first unit of each table is the one shown to the user.
SPEED_UNITS = _by_id(Unit("m/s", 1), Unit("km/h", 1 / 3.6), Unit("knots", 1852 / 3600), Unit("mph", 0.44704))
_SPEED_UNITS_IN_FILES = SPEED_UNITS | _by_id(Unit("0.1 m/s", 0.1), Unit("cm/s", 0.01), Unit("ft/s", 0.3048))
_ANGLE_UNITS = _by_id(Unit("°", 1), Unit("10°", 10))
_TEMPERATURE_UNITS = _by_id(
    Unit("°C", 1, 273.15), Unit("K", 1), Unit("°F", 5 / 9, 273.15 - 160 / 9), Unit("0.1 °C", 0.1, 273.15)
)
_PRESSURE_UNITS = _by_id(
    Unit("hPa", 100),
    Unit("Pa", 1),
    Unit("kPa", 1000),
    Unit("0.1 hPa", 10),
    Unit("inHg", 3386.389),
    Unit("mmHg", 133.322387),
    Unit("atm", 101325),
)


class Kind(StrEnum):
    SPEED = "speed"
    SPEED_STD = "speed_std"
    GUST = "gust"
    SPEED_MIN = "speed_min"
    DIRECTION = "direction"
    DIRECTION_STD = "direction_std"
    TEMPERATURE = "temperature"
    PRESSURE = "pressure"
    SEA_LEVEL_PRESSURE = "sea_level_pressure"
    HUMIDITY = "humidity"
    OTHER = "other"

    @property
    def label(self) -> str:
        return _KINDS[self][0]

    @property
    def units(self) -> dict[str, Unit]:
        return _KINDS[self][1]

    @property
    def shown_unit(self) -> Unit:
        return next(iter(self.units.values()))


_KINDS = {
    Kind.SPEED: ("Mean speed", _SPEED_UNITS_IN_FILES),
    Kind.SPEED_STD: ("Speed deviation", _SPEED_UNITS_IN_FILES),
    Kind.GUST: ("Gust", _SPEED_UNITS_IN_FILES),
    Kind.SPEED_MIN: ("Lowest speed", _SPEED_UNITS_IN_FILES),
    Kind.DIRECTION: ("Direction", _ANGLE_UNITS),
    Kind.DIRECTION_STD: ("Direction deviation", _ANGLE_UNITS),
    Kind.TEMPERATURE: ("Temperature", _TEMPERATURE_UNITS),
    Kind.PRESSURE: ("Pressure", _PRESSURE_UNITS),
    Kind.SEA_LEVEL_PRESSURE: ("Sea-level pressure", _PRESSURE_UNITS),
    Kind.HUMIDITY: ("Relative humidity", _by_id(Unit("%", 0.01), Unit("fraction", 1))),
    Kind.OTHER: ("Other", _by_id(Unit("", 1))),
}
