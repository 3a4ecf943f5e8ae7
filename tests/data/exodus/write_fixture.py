"""Has the Exodus II library write ring.exo into this folder. It needs Debian's `libexodusii5`.

The model is a ring of eight cubes in a block of 5 × 5 × 3. Its blocks are the ring (30), the air above and beside it
(10), and the air below it (20).
"""

import ctypes
from pathlib import Path
from typing import Any

import numpy as np

CLOBBER = 8
ELEMENT_BLOCK = 1
API_VERSION = 602


def pointer(array: Any) -> Any:
    return array.ctypes.data_as(ctypes.c_void_p)


def main() -> None:
    points = np.indices((6, 6, 4)).reshape(3, -1).T
    first = np.flatnonzero((points < [5, 5, 3]).all(axis=1))
    cells = first[:, None] + [0, 24, 28, 4, 1, 25, 29, 5]
    away = abs(points[first] - [2, 2, 1])
    is_ring = (away[:, :2].max(axis=1) == 1) & (away[:, 2] == 0)
    is_low = points[first, 2] == 0
    blocks = [(30, b"ring", is_ring), (10, b"air", ~is_ring & ~is_low), (20, b"floor", is_low)]

    exodus = ctypes.CDLL("libexoIIv2c.so.5")

    def call(name: str, *arguments: Any) -> int:
        wide = [ctypes.c_int64(value) if isinstance(value, int) else value for value in arguments]
        status = int(getattr(exodus, name)(*wide))
        assert status >= 0, name
        return status

    word_size = ctypes.byref(ctypes.c_int(8))
    path = bytes(Path(__file__).with_name("ring.exo"))
    file = call("ex_create_int", path, CLOBBER, word_size, word_size, API_VERSION)
    call("ex_put_init", file, b"ring", 3, len(points), len(cells), len(blocks), 0, 0)
    coordinates = np.ascontiguousarray(points.T, float)
    call("ex_put_coord", file, *map(pointer, coordinates))
    for number, name, members in blocks:
        nodes = (cells[members] + 1).astype(np.int32)
        call("ex_put_block", file, ELEMENT_BLOCK, number, b"HEX8", len(nodes), 8, 0, 0, 0)
        call("ex_put_conn", file, ELEMENT_BLOCK, number, pointer(nodes), None, None)
        call("ex_put_name", file, ELEMENT_BLOCK, number, name)
    call("ex_close", file)


if __name__ == "__main__":
    main()
