"""Kill `batch` again and again, and check that it leaves only whole files and that `--resume` completes the set."""

import hashlib
import json
import random
import signal
import subprocess
import time
from pathlib import Path

from harness import ORDER_FORM, arguments, conclude, order, scratch


def visible_files(folder: Path) -> list[Path]:
    return list(folder.glob("[!.]*"))


def digests(folder: Path) -> dict[str, bytes]:
    return {file.name: hashlib.sha256(file.read_bytes()).digest() for file in visible_files(folder)}


def identities(folder: Path) -> dict[str, tuple[int, int]]:
    return {file.name: (file.stat().st_ino, file.stat().st_mtime_ns) for file in visible_files(folder)}


def kill_at(command: list[str], folder: Path, files: int) -> bool:
    """Kill the command soon after the folder holds that many files. Tells whether it was still running."""
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None and len(visible_files(folder)) < files:
            time.sleep(random.uniform(0, 0.01))
        process.kill()
    return process.returncode == -signal.SIGKILL


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--records", type=int, default=5000, help="how many files a whole run writes")
    parser.add_argument("--kills", type=int, default=10, help="how often the run is killed")
    given = parser.parse_args()

    with scratch() as folder:
        records, unbroken, broken = folder / "orders.jsonl", folder / "unbroken", folder / "broken"
        # Names come round again, in both letter cases, so records on either side of a kill compete for them.
        names = [f"{'Acme' if number % 2 else 'ACME'} {number % 101}" for number in range(given.records)]
        records.write_text("".join(json.dumps(order(n) | {"Notes": name}) + "\n" for n, name in enumerate(names)))
        command = [str(given.binary), "batch", str(ORDER_FORM), str(records), "--name", "{Notes}"]
        command += ["--now", "2026-03-02T12:00:00Z", "--seed", "1"]
        wanted_lines = subprocess.run([*command, "-o", str(unbroken)], capture_output=True, check=True).stdout
        wanted = digests(unbroken)

        command += ["-o", str(broken), "--resume"]
        kills, are_whole, first_seen = 0, True, dict[str, tuple[int, int]]()
        for kill in range(1, given.kills + 1):
            kills += kill_at(command, broken, given.records * kill // (given.kills + 2))
            are_whole &= digests(broken).items() <= wanted.items()
            first_seen = identities(broken) | first_seen
        lines = subprocess.run(command, capture_output=True, check=True).stdout

        conclude(
            {
                f"{kills} kills came part-way, the last at {len(first_seen):,} files": kills == given.kills,
                "every file was whole after every kill": are_whole,
                f"the resumed run has the same {len(wanted):,} files, byte for byte": digests(broken) == wanted,
                "each record has a file, and nothing else is left": len(list(broken.iterdir())) == given.records,
                "no file was written twice": first_seen.items() <= identities(broken).items(),
                "standard output is the same": lines == wanted_lines,
            }
        )


if __name__ == "__main__":
    main()
