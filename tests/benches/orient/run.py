"""The inclination error of `plumbline orient` on `broad`, beside the vqf package's in the same run.

usage: run.py PROGRAM RECORDINGS
"""

import io
import subprocess
import sys
from pathlib import Path

import numpy as np
import vqf  # type: ignore[import-untyped]
from numpy.typing import NDArray

MOST_TIMES_THE_PEER = 1.05
GRAVITY_M_S2 = 9.80665

Table = NDArray[np.float64]


def vertical(quaternions: Table) -> Table:
    """The earth's z in the sensor's axes, which is all that inclination depends on."""
    w, x, y, z = quaternions.T
    return np.column_stack(
        [2 * (x * z - w * y), 2 * (y * z + w * x), w * w - x * x - y * y + z * z]
    )


def error_deg(estimates: Table, truths: Table) -> float:
    ours, true = vertical(estimates), vertical(truths)
    angles = np.arctan2(
        np.linalg.norm(np.cross(ours, true), axis=1), np.sum(ours * true, axis=1)
    )
    return float(np.degrees(np.sqrt(np.nanmean(angles**2))))


def trial(program: str, path: Path) -> tuple[float, float]:
    rows = np.genfromtxt(path, delimiter=",", skip_header=1)
    truths, moving = rows[:, 10:14], rows[:, 14] > 0
    printed = subprocess.run(
        [program, "orient", path], check=True, capture_output=True, text=True
    ).stdout
    ours = np.loadtxt(io.StringIO(printed), delimiter=",", skiprows=1)
    sensors = (np.radians(rows[:, 4:7]), rows[:, 1:4] * GRAVITY_M_S2, rows[:, 7:10])
    peer = vqf.VQF(np.mean(np.diff(rows[:, 0]))).updateBatch(
        *map(np.ascontiguousarray, sensors)
    )["quat9D"]
    return error_deg(ours[moving], truths[moving]), error_deg(
        peer[moving], truths[moving]
    )


def main() -> int:
    paths = (
        sorted(Path(sys.argv[2], "broad").glob("*.csv*")) if len(sys.argv) == 3 else []
    )
    if not paths:
        sys.exit(__doc__)
    errors = np.array([trial(sys.argv[1], path) for path in paths])
    for path, (ours, peer) in zip(paths, errors, strict=True):
        print(f"{path.name:<56}{ours:6.2f}°{peer:6.2f}°")
    ours, peer = errors.mean(axis=0)
    print(
        f"{ours:.3f}° against {peer:.3f}°: {ours / peer:.2f} times, of at most {MOST_TIMES_THE_PEER}"
    )
    return int(not ours <= MOST_TIMES_THE_PEER * peer)


if __name__ == "__main__":
    sys.exit(main())
