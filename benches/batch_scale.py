"""Measure how `batch` gains from a second core, and whether its memory grows with the number of records."""

import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

from harness import ORDER_FORM, arguments, conclude, memory, scratch, write_orders

LEAST_SPEEDUP = 1.8
MOST_GROWTH = 1.1


def run(binary: Path, records: Path, cores: list[int]) -> tuple[float, float]:
    """Seconds and peak MiB for one run that is held to these cores."""
    command = ["taskset", "--cpu-list", ",".join(map(str, cores)), str(binary), "batch", str(ORDER_FORM), str(records)]
    started, peak = time.perf_counter(), 0.0
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        while process.poll() is None:
            peak = max(peak, memory(process.pid, "VmHWM"))
            time.sleep(0.01)
        seconds = time.perf_counter() - started
        if process.returncode:
            sys.exit(f"batch failed: {process.communicate()[1]}")
    return seconds, peak


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--records", type=int, default=100_000, help="memory is also measured at ten times as many")
    parser.add_argument("--rounds", type=int, default=3, help="pairs of timed runs, whose median ratio counts")
    given = parser.parse_args()
    cores = sorted(os.sched_getaffinity(0))[:2]
    if cores[1:] == []:
        sys.exit("this needs two cores")

    with scratch() as folder:
        records, ratios, peaks = write_orders(folder / "few.jsonl", given.records), [], []
        for _ in range(given.rounds):
            (one, _), (two, peak) = run(given.binary, records, cores[:1]), run(given.binary, records, cores)
            print(f"records a second: {given.records / one:,.0f} on one core, {given.records / two:,.0f} on two")
            ratios.append(one / two)
            peaks.append(peak)
        _, many = run(given.binary, write_orders(folder / "many.jsonl", 10 * given.records), cores)

    speedup, few = statistics.median(ratios), statistics.median(peaks)
    growth = f"{few:.1f} MiB at {given.records:,} records, {many:.1f} MiB at {10 * given.records:,}"
    conclude(
        {
            f"two cores are at least {LEAST_SPEEDUP} times as fast as one: {speedup:.2f}": speedup >= LEAST_SPEEDUP,
            f"peak memory grows by 10% at most: {growth}": 0 < many <= few * MOST_GROWTH,
        }
    )


if __name__ == "__main__":
    main()
