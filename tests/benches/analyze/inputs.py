"""Makes recordings of any length by joining those of the set hapt end to end."""

import gzip
from collections.abc import Iterator
from pathlib import Path

RATE_HZ = 50
BLOCK_S = 1000
BLOCK_ROWS = BLOCK_S * RATE_HZ
COLUMNS = ["time_s", "ax_g", "ay_g", "az_g", "gx_dps", "gy_dps", "gz_dps", "label"]


class Source:
    """The first `width` columns of hapt, on one unbroken clock."""

    def __init__(self, recordings: Path, width: int) -> None:
        rows: list[bytes] = []
        for path in sorted(recordings.glob("hapt/*.csv.gz")):
            lines = gzip.decompress(path.read_bytes()).splitlines()[1:]
            rows += (b",".join(line.split(b",")[1:width]) for line in lines)
        if len(rows) < BLOCK_ROWS:
            raise SystemExit(
                f"{recordings}: found too little of hapt. Set --recordings"
            )
        self._header = ",".join(COLUMNS[:width]).encode() + b"\n"
        # An @ stands for the thousands of seconds, so that a week is quick to spell.
        self._blocks = [
            b"".join(
                b"@%06.2f,%s\n" % (n / RATE_HZ, row)
                for n, row in enumerate(rows[start : start + BLOCK_ROWS])
            )
            for start in range(0, len(rows) - BLOCK_ROWS + 1, BLOCK_ROWS)
        ]

    def text(self, seconds: int) -> Iterator[bytes]:
        yield self._header
        for index, start_s in enumerate(range(0, seconds, BLOCK_S)):
            block = self._blocks[index % len(self._blocks)]
            if seconds - start_s < BLOCK_S:
                block = b"".join(
                    block.splitlines(True)[: (seconds - start_s) * RATE_HZ]
                )
            yield block.replace(b"@", b"%d" % index if index else b"")

    def write(self, path: Path, seconds: int) -> Path:
        with path.open("wb") as file:
            file.writelines(self.text(seconds))
        return path
