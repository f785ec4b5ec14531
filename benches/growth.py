"""How time and memory grow with rows: ten times the rows, beside a tenth of them, in each language.

    python3 benches/growth.py GENERATOR

GENERATOR prints a form, given a language and a number of rows. Its `Total` must be the sum of 2.5 * (i % 19 + 1).
"""

import argparse
import os
import subprocess
import tempfile
import time
import xml.etree.ElementTree as ET
from pathlib import Path

LANGUAGES = ("formcalc", "javascript", "openformula")
SMALL, LARGE = 10_000, 100_000
RUNS = 3


def fill(binary: Path, form: Path, rows: int) -> tuple[float, int]:
    """Seconds and peak bytes for one fill, whose total is checked."""
    out = form.with_suffix(".xml")
    start = time.perf_counter()
    process = subprocess.Popen([binary, "fill", form, "--strict", "-o", out], stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    if status != 0:
        raise SystemExit(f"{form.name} was not filled")
    with out.open() as lines:
        total = next(ET.fromstring(line).text for line in lines if "<Total>" in line)
    if float(total or "nan") != sum(2.5 * (row % 19 + 1) for row in range(rows)):
        raise SystemExit(f"{form.name} has the wrong total, {total}")
    return seconds, usage.ru_maxrss * 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("generator", type=Path)
    parser.add_argument("--binary", type=Path, default=Path("target/release/xfacalc"))
    arguments = parser.parse_args()
    print(f"| Language | {SMALL:,} rows | {LARGE:,} rows | Ratio | Peak memory a row |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        for language in LANGUAGES:
            best: dict[int, tuple[float, int]] = {}
            for rows in (SMALL, LARGE):
                form = Path(scratch, f"{language}-{rows}.xdp")
                with form.open("wb") as file:
                    subprocess.run([arguments.generator.resolve(), language, str(rows)], stdout=file, check=True)
                best[rows] = min(fill(arguments.binary, form, rows) for _ in range(RUNS))
            (small, _), (large, peak) = best[SMALL], best[LARGE]
            ratio, per_row = large / small, peak / LARGE / 1024
            print(f"| {language} | {small:.2f} s | {large:.2f} s | {ratio:.1f} | {per_row:.2f} KiB |")


if __name__ == "__main__":
    main()
