"""Measures `plumbline analyze` against its targets. docs/speed.md has the method.

It needs Linux, and exits with 1 if a target is missed.
"""

import argparse
import json
import os
import resource
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import peer
from inputs import Source

ROOT = Path(__file__).resolve().parents[3]
HOUR_S = 3600
BASE_S = 8640
WEEK_S = 7 * 24 * HOUR_S
# What the result keeps for each second and each event, until it is printed.
RESULT_BYTES = 16
# How far the peak moves between runs on one input.
MEMORY_NOISE_MB = 1.0


@dataclass(frozen=True)
class Timing:
    wall_s: float
    cpu_s: float


def cpu_s() -> float:
    both = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_utime + usage.ru_stime for usage in both)


def race(rounds: int, jobs: dict[str, Callable[[], object]]) -> list[Timing]:
    """Median times. The jobs take turns, so that other load falls on each alike."""
    runs: dict[str, list[Timing]] = {name: [] for name in jobs}
    for _ in range(rounds):
        for name, job in jobs.items():
            wall_before, cpu_before = time.perf_counter(), cpu_s()
            job()
            runs[name].append(
                Timing(time.perf_counter() - wall_before, cpu_s() - cpu_before)
            )
    medians = []
    for name, timings in runs.items():
        wall = statistics.median(it.wall_s for it in timings)
        cpu = statistics.median(it.cpu_s for it in timings)
        print(f"  {name:<32}{wall * 1e3:8.0f} ms wall{cpu * 1e3:8.0f} ms CPU")
        medians.append(Timing(wall, cpu))
    return medians


def verdict(measured: str, target: str, met: bool) -> bool:
    print(
        f"  {measured}; the target is {target}: {'met' if met else 'MISSED'}\n",
        flush=True,
    )
    return met


@dataclass(frozen=True)
class Bench:
    binary: Path
    folder: Path
    rounds: int

    def analyze(self, *files: Path) -> Path:
        output = self.folder / "output.json"
        with output.open("wb") as out:
            subprocess.run(
                [self.binary, "analyze", "--json", *files], stdout=out, check=True
            )
        return output

    def against_peer(self, title: str, file: Path) -> bool:
        print(f"2.4 hours, {title} ({file.stat().st_size / 1e6:.0f} MB)")
        # These runs also warm the file cache and the peer's lazy imports.
        report = json.loads(self.analyze(file).read_bytes())
        found = sum(event["kind"] == "stand_up" for event in report["events"])
        found_by_peer = peer.stand_ups(file)
        if len(report["seconds"]) != BASE_S or not found or not found_by_peer:
            raise SystemExit(
                "one side did not do the whole job, so their times cannot be compared"
            )
        ours, theirs = race(
            self.rounds,
            {
                f"analyze, {found} stand-ups": partial(self.analyze, file),
                f"peer, {found_by_peer} stand-ups": partial(peer.stand_ups, file),
            },
        )
        wall, cpu = theirs.wall_s / ours.wall_s, theirs.cpu_s / ours.cpu_s
        return verdict(f"{wall:.1f} times as fast ({cpu:.1f} by CPU)", "8", wall >= 8)

    def scaling(self, file: Path, tenfold: Path) -> bool:
        print("Ten times the input")
        short, long = race(
            self.rounds,
            {
                "2.4 hours": partial(self.analyze, file),
                "24 hours": partial(self.analyze, tenfold),
            },
        )
        wall, cpu = long.wall_s / short.wall_s, long.cpu_s / short.cpu_s
        return verdict(
            f"{wall:.1f} times as long ({cpu:.1f} by CPU)", "at most 12", wall <= 12
        )

    def cores(self, file: Path) -> bool:
        cores = len(os.sched_getaffinity(0))
        files = [file] * (8 * cores)
        print(f"Several files on {cores} cores")
        (batch,) = race(
            self.rounds, {f"{len(files)} files": partial(self.analyze, *files)}
        )
        busy = batch.cpu_s / batch.wall_s
        return verdict(
            f"{busy:.1f} cores busy", "three quarters of them", busy >= 0.75 * cores
        )

    def memory(self, source: Source, walk: Path) -> bool:
        print("Peak memory")
        calibration = self.folder / "walk.cal"
        command: list[str | Path] = [self.binary, "calibrate", "--walk", walk]
        subprocess.run(
            [*command, "--output", calibration], check=True, capture_output=True
        )
        working_mb = []
        for name, seconds in (("an hour", HOUR_S), ("a week", WEEK_S)):
            peak_mb, result_mb = self.peak_and_result_mb(source, seconds, calibration)
            print(
                f"  {name:<32}{peak_mb:8.1f} MB; its result is {result_mb:.1f} MB"
            )
            working_mb.append(peak_mb - result_mb)
        growth = working_mb[1] - working_mb[0]
        target = f"none, to within {MEMORY_NOISE_MB} MB"
        return verdict(
            f"{growth:+.1f} MB apart from the result", target, growth <= MEMORY_NOISE_MB
        )

    def peak_and_result_mb(
        self, source: Source, seconds: int, cal: Path
    ) -> tuple[float, float]:
        """The input is piped, since a week of it would fill 1 GB."""
        command: list[str | Path] = [self.binary, "analyze", "/dev/stdin", "--json"]
        with subprocess.Popen(
            [*command, "--calibration", cal],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        ) as process:
            assert process.stdin and process.stdout
            process.stdin.writelines(source.text(seconds))
            process.stdin.close()
            # The peak that the kernel gives at exit includes this script's own.
            # So it is read while the process waits for room to print the rest.
            first = process.stdout.read(1)
            status = Path(f"/proc/{process.pid}/status").read_text()
            output = first + process.stdout.read()
        if process.returncode != 0 or output.count(b'"state"') != seconds:
            raise SystemExit(f"analyze did not report all of {seconds} s")
        peak_kib = int(status.split("VmHWM:")[1].split()[0])
        return peak_kib * 1024 / 1e6, output.count(b'{"t":') * RESULT_BYTES / 1e6


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "binary", nargs="?", type=Path, default=ROOT / "target/release/plumbline"
    )
    parser.add_argument(
        "--recordings", type=Path, default=ROOT.parent / "shared/recordings"
    )
    parser.add_argument(
        "--rounds", type=int, default=7, choices=range(1, 100), metavar="N"
    )
    args = parser.parse_args()
    if not args.binary.is_file():
        parser.error(f"{args.binary} is missing. Make it with `cargo build --release`")
    narrow, wide = Source(args.recordings, 4), Source(args.recordings, 8)
    print(f"Load before the run: {os.getloadavg()[0]:.1f}\n")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        bench = Bench(args.binary.resolve(), folder, args.rounds)
        file = narrow.write(folder / "narrow.csv", BASE_S)
        met = [
            bench.against_peer("time and acceleration", file),
            bench.against_peer(
                "with gyroscope and labels", wide.write(folder / "wide.csv", BASE_S)
            ),
            bench.scaling(file, narrow.write(folder / "day.csv", 10 * BASE_S)),
            bench.cores(file),
            bench.memory(narrow, file),
        ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    raise SystemExit(main())
