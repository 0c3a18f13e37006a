import numpy as np

from windapp.engine.sectors import sector_index


def test_sectors_are_centred_on_north_and_closed_on_the_left():
    directions = np.array([345, 0, 360, 14.99, 15, 344.99, np.nan, 90])
    assert sector_index(directions, 12, calm=directions == 90).tolist() == [0, 0, 0, 0, 1, 11, -1, -1]
