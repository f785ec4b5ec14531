"""What the measuring scripts share: orders with known totals, and ways to run and watch the command. Linux only."""

import argparse
import contextlib
import http.client
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

PROJECT = Path(__file__).resolve().parent.parent
ORDER_FORM = PROJECT / "forms" / "purchase-order.xdp"


def arguments(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("--binary", type=Path, default=PROJECT / "target" / "release" / "xfacalc", help="the command")
    return parser


def order(number: int) -> dict[str, Any]:
    """A valid record for the purchase order, unlike any other."""
    rows = [
        {"Item": f"Part {number}-{row}", "Quantity": 1 + (number + row) % 7, "Price": 1 + (number * 31 + row) % 160 / 4}
        for row in range(1 + number % 5)
    ]
    return {
        "OrderNumber": f"PO-{number % 100_000:05}",
        "OrderDate": "2026-03-02",
        "Supplier": {"Name": f"Supplier {number}"},
        "ShipTo": {"Address": f"{number} Harbor Street"},
        "Items": {"Row": rows},
    }


def subtotal(record: dict[str, Any]) -> float:
    """Exact, since prices are in quarters."""
    return float(sum(row["Quantity"] * row["Price"] for row in record["Items"]["Row"]))


def write_orders(path: Path, count: int) -> Path:
    with path.open("w", encoding="utf-8") as file:
        file.writelines(json.dumps(order(number)) + "\n" for number in range(count))
    return path


@contextlib.contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="xfacalc-") as folder:
        yield Path(folder)


def memory(process_id: int, figure: str) -> float:
    """`VmRSS` or `VmHWM` in MiB, or 0 once the process has ended. Its `ru_maxrss` would count this script too."""
    with contextlib.suppress(OSError):
        for line in Path(f"/proc/{process_id}/status").read_text().splitlines():
            if line.startswith(figure):
                return int(line.split()[1]) / 1024
    return 0


@dataclass(frozen=True)
class Server:
    process_id: int
    port: int

    def connect(self) -> http.client.HTTPConnection:
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)


@contextlib.contextmanager
def serve(binary: Path, folder: Path, *flags: str) -> Iterator[Server]:
    """Run the server on loopback and a free port."""
    command = [str(binary), "serve", str(folder), "--listen", "127.0.0.1:0", *flags]
    with tempfile.NamedTemporaryFile() as log, subprocess.Popen(command, stderr=log) as process:
        try:
            while "\n" not in (text := Path(log.name).read_text()) and process.poll() is None:
                time.sleep(0.02)
            if not text.startswith("{"):
                sys.exit(f"the server did not start: {text}")
            url = json.loads(text.splitlines()[0])["url"]
            yield Server(process.pid, int(url.rsplit(":", 1)[1]))
        finally:
            process.terminate()


def ask(connection: http.client.HTTPConnection, path: str, body: object = None) -> tuple[int, Any]:
    """A POST of JSON, or with no body a GET. Gives the status and the JSON answer."""
    connection.request("GET" if body is None else "POST", path, None if body is None else json.dumps(body).encode())
    response = connection.getresponse()
    return response.status, json.loads(response.read())


def is_answered_rightly(connection: http.client.HTTPConnection, number: int) -> bool:
    """Validate one order, and compare the answer with what only that order gives."""
    record = order(number)
    status, report = ask(connection, f"/v1/forms/{ORDER_FORM.stem}/validate", record)
    if status != http.client.OK:
        return False
    values = [(field["path"].rsplit(".", 1)[1], field["value"]) for field in report["fields"]]
    items = [value for name, value in values if name == "Item[0]"]
    has_own_rows = items == [row["Item"] for row in record["Items"]["Row"]]
    return bool(report["valid"]) and has_own_rows and dict(values)["Subtotal[0]"] == subtotal(record)


def percentile(values: list[float], share: float) -> float:
    return sorted(values)[min(int(len(values) * share), len(values) - 1)]


def conclude(claims: dict[str, bool]) -> None:
    """Print whether each claim holds, and exit 1 unless all do."""
    for claim, holds in claims.items():
        print("pass" if holds else "FAIL", claim)
    sys.exit(not all(claims.values()))
