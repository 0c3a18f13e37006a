import io

import numpy as np

from windapp.formats.export.wasp_tab import write_wasp_tab


def written(title="Mast"):
    file = io.BytesIO()
    weights = np.array([[1.0, 2.0, 1.0], [0, 0, 0], [0, 3.0, 9.0], [4.0, 0, 0]])
    write_wasp_tab(
        file, weights, np.array([0.5, 1.5, 2.5]), title=title, latitude=-6.5, longitude=1.25, height_m=80
    )
    return file.getvalue().decode("ascii").split("\r\n")


def test_the_layout_is_wasps():
    title, *rest, end = written()
    assert (title, end) == ("Mast", "")
    assert [[float(field) for field in line.split()] for line in rest] == [
        [-6.5, 1.25, 80],
        [4, 1, 0],  # the speed factor is 1, whatever the class width
        [20, 0, 60, 20],
        [0.5, 250, 0, 0, 1000],
        [1.5, 500, 0, 250, 0],
        [2.5, 250, 0, 750, 0],
    ]


def test_the_title_stays_one_line_of_ascii():
    assert written("Lomé\nA&B 風")[:2] == ["Lome A&B ?", "-6.50000 1.25000 80.00"]
