"""Run examples/spark/job.py on a local cluster of two executors, and compare its results with a plain `batch`.

It needs Java 17 and `pip install pyspark`.
"""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

import pyspark
from harness import ORDER_FORM, PROJECT, arguments, conclude, order, scratch
from pyspark.sql import SparkSession

SPARK_HOME = Path(pyspark.__file__).parent
EXECUTORS = 2
FLAGS = ["--now", "2026-03-02T12:00:00Z", "--deny", "input"]


def line(number: int) -> str:
    """Mostly valid orders, among invalid, unreadable and blank lines."""
    kinds = [order(number) | {"OrderNumber": "wrong"}, order(number) | {"Notes": "Žluťoučký\u2028kůň\n"}, {"Typo": 1}]
    odd = [json.dumps(kind, ensure_ascii=False) for kind in kinds] + ["", '{"Notes": ', "no JSON at all"]
    return odd[number % 20] if number % 20 < len(odd) else json.dumps(order(number))


def submit(binary: Path, records: Path, results: Path, events: Path) -> None:
    settings = {"ui.enabled": "false", "eventLog.enabled": "true", "eventLog.dir": events.as_uri()}
    settings |= {"eventLog.compress": "false", "eventLog.rolling.enabled": "false", "log.level": "ERROR"}
    settings |= {"scheduler.minRegisteredResourcesRatio": "1", "cores.max": str(EXECUTORS), "locality.wait": "0"}
    command = [str(SPARK_HOME / "bin" / "spark-submit"), "--master", f"local-cluster[{EXECUTORS},1,1024]"]
    command += [f"--conf=spark.{name}={value}" for name, value in settings.items()]
    command += [str(PROJECT / "examples" / "spark" / "job.py"), "--binary", str(binary), "--partitions", "8"]
    command += [str(ORDER_FORM), str(records), str(results), "--", *FLAGS]
    job = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)
    if job.returncode:
        sys.exit(job.stdout)


def executors_of_last_stage(events: Path) -> set[str]:
    logged = [json.loads(text) for file in events.glob("[!.]*") for text in file.read_text().splitlines()]
    tasks = [event for event in logged if event["Event"] == "SparkListenerTaskEnd"]
    return {task["Task Info"]["Executor ID"] for task in tasks if task["Stage ID"] == tasks[-1]["Stage ID"]}


def read_parquet(results: Path) -> list[dict[str, Any]]:
    builder = (
        SparkSession.builder.config("spark.ui.showConsoleProgress", False)
        .master("local[1]")
        .config(map={"spark.ui.enabled": False, "spark.log.level": "ERROR"})
    )
    with builder.getOrCreate() as spark:
        rows = [row.asDict(recursive=True) for row in spark.read.parquet(str(results)).orderBy("record").collect()]
    return [row | {"data": json.loads(row["data"] or "null")} for row in rows]


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--records", type=int, default=4000, help="how many lines the input has")
    given = parser.parse_args()
    os.environ.update(SPARK_HOME=str(SPARK_HOME), SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable)

    with scratch() as folder:
        records, events = folder / "orders.jsonl", folder / "events"
        records.write_text("".join(line(number) + "\n" for number in range(given.records)), encoding="utf-8")
        events.mkdir()
        # From standard input, so that the messages about unreadable lines name no file.
        command = [str(given.binary), "batch", str(ORDER_FORM), "-", *FLAGS]
        plain = subprocess.run(command, input=records.read_bytes(), capture_output=True, check=False).stdout
        wanted = [{"messages": []} | json.loads(text) for text in plain.splitlines()]
        submit(given.binary, records, folder / "results", events)
        found, executors = read_parquet(folder / "results"), executors_of_last_stage(events)

    bad = sum(not row["valid"] for row in wanted)
    conclude(
        {
            f"{len(executors)} executors filled forms": len(executors) == EXECUTORS,
            f"the input has good and bad records: {bad:,} of {len(wanted):,} are bad": 0 < bad < len(wanted),
            "the Parquet rows equal the lines of a plain batch": found == wanted,
        }
    )


if __name__ == "__main__":
    main()
