"""bench.py BUILD [PART]... - the measured figures of ivtrace(7).

The parts are accuracy, diagnosis, speed, threads, memory, points and startup.
"""

import itertools
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pandas as pd

import baselines

SWEEPS = 20_000
BASELINE_SWEEPS = 1000
TRIALS = 2000
ROUNDS = 5
IVSTC = (
    "ivstc --irradiance 800 --cell-temp 45 --alpha 0.05%/K --beta -0.32%/K "
    "--rs 0.3 --kappa 1.5mohm/K"
)
SIMULATE = "ivsweep --simulate --noise 0.2%"


@dataclass
class Cost:
    cpu_s: float
    wall_s: float
    peak_mb: float


Run = Callable[[], Cost]


def shell(command: str) -> None:
    subprocess.run(["bash", "-o", "pipefail", "-c", command], check=True)


def cost(command: str, feed: str = "") -> Cost:
    """`feed` makes the input and is not counted."""
    # A child of this process would start with its peak memory.
    timed = f"/usr/bin/time -f '%U %S %e %M' -o cost {command} >/dev/null"
    shell(f"{feed} | {timed}" if feed else timed)
    user_s, system_s, wall_s, peak_kb = map(float, Path("cost").read_text().split())
    return Cost(user_s + system_s, wall_s, peak_kb / 1000)


def baseline_cost(method: baselines.Method, path: str) -> Cost:
    """Reading is counted, but starting Python and its imports is not."""
    cpu_s, wall_s = time.process_time(), time.perf_counter()
    baselines.analyse(Path(path), method)
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
    return Cost(time.process_time() - cpu_s, time.perf_counter() - wall_s, peak_mb)


def best(*runs: Run) -> list[Cost]:
    """The runs take turns, so that a busy spell of the machine favours none."""
    rounds = [[run() for run in runs] for _ in range(ROUNDS)]
    return [min(costs, key=lambda each: each.wall_s) for costs in zip(*rounds)]


def program(command: str) -> Run:
    return partial(cost, command)


def make_archive() -> None:
    if not Path("archive.csv").exists():
        shell(f"archive even {SWEEPS} >archive.csv")


def split_archive() -> None:
    Path("files").mkdir()
    with open("archive.csv") as archive:
        header = next(archive)
        for label, rows in itertools.groupby(archive, lambda row: row.partition(",")[0]):
            Path(f"files/{label}.csv").write_text(header + "".join(rows))


def errors_pct(found: pd.DataFrame, share: float) -> str:
    truth = pd.read_csv("truth.csv")
    errors = (100 * (found / truth[found.columns] - 1).abs()).fillna(1e9)
    return "".join(f"{value:9.2f}" for value in errors.clip(upper=1e9).quantile(share))


def accuracy() -> None:
    print(f"95th percentile of error in % over {TRIALS} sweeps: Isc, Voc, Pmp")
    for kind in ("even", "shaded", "inrush"):
        shell(f"archive {kind} {TRIALS} truth.csv >trials.csv")
        shell("ivanalyze --fit single --objective weighted trials.csv >rows.csv")
        rows = pd.read_csv("rows.csv")
        print(f"{kind:8}ivanalyze{errors_pct(rows[['isc_A', 'voc_V', 'pmp_W']], 0.95)}")
        if baselines.HAS_PVLIB:
            theirs = baselines.analyse(Path("trials.csv"), baselines.pvlib_key_points)
            print(f"{'':8}pvlib    {errors_pct(theirs, 0.95)}")
        if kind == "even":
            theirs = baselines.analyse(Path("trials.csv"), baselines.scipy_fit)
            print(
                f"{'':8}median Rs error, weighted{errors_pct(rows[['rs_ohm']], 0.5)}"
                f" ({rows['rs_ohm'].isna().sum()} failed); scipy{errors_pct(theirs, 0.5)}"
            )


def diagnosis() -> None:
    shell("confusion")


def speed() -> None:
    make_archive()
    shell(f"archive even {BASELINE_SWEEPS} >few.csv")
    shell(f"{SIMULATE} --count {SWEEPS} >wide.csv")
    split_archive()
    jobs = [
        (name, SWEEPS, path, program(command))
        for name, path, command in (
            ("bare libcsv", "archive.csv", "floor <archive.csv"),
            ("ivanalyze", "archive.csv", "ivanalyze archive.csv"),
            ("ivanalyze, a file a sweep", "archive.csv", "ivanalyze files"),
            ("ivanalyze, ivsweep's wider stream", "wide.csv", "ivanalyze wide.csv"),
            ("ivanalyze --fit single", "archive.csv", "ivanalyze --fit single archive.csv"),
            ("ivstc, coefficients given", "archive.csv", f"{IVSTC} archive.csv"),
            ("ivsweep --simulate", "wide.csv", f"{SIMULATE} --count {SWEEPS}"),
        )
    ]
    rivals = [("pandas and a scipy fit", baselines.scipy_fit, "ivanalyze --fit single")]
    if baselines.HAS_PVLIB:
        rivals.append(("pandas and pvlib's astm_e1036", baselines.pvlib_key_points, "ivanalyze"))
    jobs += [
        (name, BASELINE_SWEEPS, "few.csv", partial(baseline_cost, method, "few.csv"))
        for name, method, _ in rivals
    ]

    print(f"{'One thread':36}{'sweeps/s':>10}{'MB/s':>8}{'peak MB':>9}")
    rates = {}
    for (name, sweeps, path, _), spent in zip(jobs, best(*(run for *_, run in jobs))):
        rates[name] = sweeps / spent.cpu_s
        mb_per_s = os.path.getsize(path) / 1e6 / spent.cpu_s
        print(f"{name:36}{rates[name]:10.0f}{mb_per_s:8.1f}{spent.peak_mb:9.1f}")
    for theirs, _, ours in rivals:
        print(f"{ours} is {rates[ours] / rates[theirs]:.0f} times as fast as {theirs}")


def threads() -> None:
    make_archive()
    for job in ("ivanalyze", "ivanalyze --fit single", IVSTC):
        one, two = best(*(program(f"{job} -j {count} archive.csv") for count in (1, 2)))
        print(f"{job.split(' --irr')[0]}: -j 2 is {one.wall_s / two.wall_s:.2f} times as fast")


def memory() -> None:
    for job in ("ivanalyze", IVSTC):
        for sweeps in (100_000, 1_000_000):
            spent = cost(job, f"archive even {sweeps}")
            print(
                f"{job.split()[0]}, {sweeps} sweeps: {spent.peak_mb:.1f} MB, "
                f"{spent.cpu_s:.1f} CPU s"
            )


def points() -> None:
    for count in (10_000, 100_000, 1_000_000):
        copies = 1_000_000 // count
        shell(f"{SIMULATE} --samples {count} | cut -d, -f3,4 >long.csv")
        shell("{ head -1 long.csv; tail -n +2 long.csv | shuf --random-source long.csv; } >mixed.csv")
        for name in ("long.csv", "mixed.csv"):
            (spent,) = best(program(f"ivanalyze --fit single {f'{name} ' * copies}"))
            print(
                f"{count} points, {'in order' if name == 'long.csv' else 'shuffled'}, fitted: "
                f"{1000 * spent.cpu_s / copies:.1f} ms, {spent.peak_mb:.0f} MB"
            )


def startup() -> None:
    runs = 300
    shell(f"{SIMULATE} >one.csv")
    for job in ("ivanalyze one.csv", f"{IVSTC} one.csv", "ivsize --isc 9 --voc 38 --time 0.1", SIMULATE):
        (spent,) = best(program(f"sh -c 'for k in $(seq {runs}); do {job}; done'"))
        print(f"{job.split()[0]}, one sweep from start to end: {1000 * spent.wall_s / runs:.1f} ms")


def main() -> None:
    parts = {
        part.__name__: part
        for part in (accuracy, diagnosis, speed, threads, memory, points, startup)
    }
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(parts):
        sys.exit(__doc__)
    build = Path(sys.argv[1]).resolve()
    os.environ["PATH"] = f"{build}/bin:{build}/bench:{os.environ['PATH']}"
    if not baselines.HAS_PVLIB:
        print("This Python has no pvlib, so that baseline is left out.\n")
    with tempfile.TemporaryDirectory(dir=build) as scratch:
        os.chdir(scratch)
        for name in sys.argv[2:] or parts:
            parts[name]()
            print(flush=True)


if __name__ == "__main__":
    main()
