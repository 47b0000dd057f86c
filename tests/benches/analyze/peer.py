"""The peer: pandas reads a file, and scikit-digital-health finds its stand-ups."""

import warnings
from pathlib import Path

import pandas as pd
from skdh.sit2stand import Sit2Stand  # type: ignore[import-untyped, import-not-found, unused-ignore]

AXES = ["ax_g", "ay_g", "az_g"]


def stand_ups(path: Path) -> int:
    table = pd.read_csv(path, usecols=["time_s", *AXES])
    with warnings.catch_warnings():
        # It warns that the recording is not split into days.
        warnings.simplefilter("ignore")
        found = Sit2Stand().predict(
            time=table["time_s"].to_numpy(), accel=table[AXES].to_numpy()
        )
    return len(found["STS Start"])
