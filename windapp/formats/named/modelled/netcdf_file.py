"""The numeric variables of a NetCDF 3 or 4 file, in one shape."""

import io
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from windapp.base.arrays import Floats
from windapp.base.errors import WindappError
from windapp.formats.reading import InputFile

CLASSIC, HDF5 = (b"CDF\x01", b"CDF\x02", b"CDF\x05"), b"\x89HDF\r\n"

_ATTRIBUTES = (
    "units",
    "calendar",
    "standard_name",
    "scale_factor",
    "add_offset",
    "_FillValue",
    "missing_value",
)
_DEFAULT_FILL_ABOVE = 1e14


@dataclass(frozen=True)
class Variable:
    dimensions: tuple[str, ...]
    data: Any  # an array, or a dataset that is read when it is indexed
    attributes: Mapping[str, Any]

    def text(self, attribute: str) -> str:
        value = np.ravel(self.attributes.get(attribute, ""))[0]
        return value.decode("utf-8", "replace") if isinstance(value, bytes) else str(value)

    def values(self, index: Any = Ellipsis) -> Floats:
        """Unpacked, with NaN for the fill values."""
        stored = np.asarray(self.data[index])
        fills = [
            np.ravel(self.attributes[key])[0]
            for key in ("_FillValue", "missing_value")
            if key in self.attributes
        ]
        scale, offset = (
            float(np.ravel(self.attributes.get(key, default))[0])
            for key, default in (("scale_factor", 1), ("add_offset", 0))
        )
        with np.errstate(all="ignore"):
            values = np.where(np.isin(stored, fills), np.nan, stored.astype(float)) * scale + offset
        return np.where(np.isfinite(values), values, np.nan)

    def measurements(self, index: Any) -> Floats:
        values = self.values(index)
        return np.where(np.abs(values) < _DEFAULT_FILL_ABOVE, values, np.nan)


@contextmanager
def variables(file: InputFile) -> Iterator[dict[str, Variable]]:
    if file.data.startswith(CLASSIC[2]):
        raise WindappError(
            f"{file.name} is NetCDF in the CDF-5 layout, which is not read. Save it as NetCDF-4."
        )
    try:
        with (_hdf5 if file.data.startswith(HDF5) else _classic)(file.data) as found:
            yield found
    except WindappError:
        raise
    except Exception as error:  # the two libraries raise nearly anything for a damaged file
        raise WindappError(
            f"{file.name} is a NetCDF file that is damaged or cut short. Download it again."
        ) from error


@contextmanager
def _classic(data: bytes) -> Iterator[dict[str, Variable]]:
    from scipy.io import netcdf_file

    with warnings.catch_warnings(action="ignore"):
        dataset = netcdf_file(io.BytesIO(data), mmap=False)
    with dataset:
        yield {
            name: Variable(
                variable.dimensions,
                variable.data,
                {key: getattr(variable, key) for key in _ATTRIBUTES if hasattr(variable, key)},
            )
            for name, variable in dataset.variables.items()
            if variable.data.dtype.kind in "iuf"
        }


@contextmanager
def _hdf5(data: bytes) -> Iterator[dict[str, Variable]]:
    import h5py

    with h5py.File(io.BytesIO(data), "r") as root:
        found = {}
        for name in root:
            # Links, virtual datasets and external storage all point at other files.
            item = root[name] if isinstance(root.get(name, getlink=True), h5py.HardLink) else None
            if (
                not isinstance(item, h5py.Dataset)
                or item.is_virtual
                or item.external
                or item.dtype.kind not in "iuf"
            ):
                continue
            if "not a netCDF variable" in str(item.attrs.get("NAME", "")):
                continue
            dimensions = tuple(axis[0].name.lstrip("/") if len(axis) else name for axis in item.dims)
            found[name] = Variable(
                dimensions, item, {key: item.attrs[key] for key in _ATTRIBUTES if key in item.attrs}
            )
        yield found
