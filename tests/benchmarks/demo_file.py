"""The demo mast as the 17 MB text file that it was made from."""

import numpy as np

from windapp.formats.opening import read_record


def write_demo_csv(path, repeat=1):
    """Write demo_data.csv, or `repeat` copies of its rows with stamps that carry on. Returns `path`."""
    record = read_record(["example:mast"])
    columns = []
    for channel in record.channels:
        levels, index = np.unique(channel.values, return_inverse=True)
        as_written = channel.kind.units[channel.unit].from_si(levels).round(6)
        columns.append(np.array([f"{value:g}" for value in as_written], object)[index])
    rows = [",".join(row) for row in zip(*columns, strict=True)]
    span = record.times[-1] - record.times[0] + np.timedelta64(record.step_s, "s")
    with path.open("w", encoding="utf-8-sig", newline="\r\n") as file:
        file.write(",".join(["Timestamp", *(channel.name for channel in record.channels)]) + "\n")
        for copy in range(repeat):
            stamps = np.datetime_as_string(record.times + copy * span).tolist()
            file.writelines(
                f"{stamp.replace('T', ' ')},{row}\n" for stamp, row in zip(stamps, rows, strict=True)
            )
    return path
