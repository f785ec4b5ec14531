"""Fill an XFA form with each record of a JSON Lines data set on Spark, and write the results as Parquet.

    spark-submit job.py --binary target/release/xfacalc order.pdf records/ results/ -- --deny recalculated

The executors need nothing installed: the binary and the form are shipped to them. Each partition streams through one
`xfacalc batch FORM -`, so the form is compiled once for each.
"""

import argparse
import contextlib
import json
import queue
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from pyspark import SparkFiles
from pyspark.sql import DataFrame, SparkSession

SCHEMA = """
    record long, valid boolean,
    problems array<struct<path: string, kind: string, severity: string, message: string>>,
    messages array<string>, data string
"""
# `batch` knows JSON Lines by how they start, and a partition may start with damaged ones. So this goes first. It runs
# no script, since it is no record either.
PRIMER = "{?}\n"

Row = tuple[int, bool, list[dict[str, str]], list[str], str | None]


@dataclass(frozen=True)
class Record:
    """One line of the input. Its numbers count from 1 over the whole data set, as those of a plain `batch` do."""

    number: int
    line: int
    text: str


@dataclass(frozen=True)
class Batch:
    """The command, by the names of the files that were shipped."""

    binary: str
    form: str
    rules: str | None
    flags: list[str]

    def __call__(self, records: Iterable[Record]) -> Iterator[Row]:
        """Run one partition."""
        sent: queue.SimpleQueue[tuple[int, int]] = queue.SimpleQueue()
        with (
            tempfile.TemporaryFile("w+", encoding="utf-8") as log,
            ThreadPoolExecutor(1) as feeder,
            subprocess.Popen(
                self.command(), stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log, encoding="utf-8"
            ) as process,
        ):
            assert process.stdin and process.stdout
            feeding = feeder.submit(feed, records, process.stdin, sent)
            try:
                process.stdout.readline()
                for line in process.stdout:
                    yield row(json.loads(line), *sent.get())
            except BaseException:
                process.kill()
                raise
            feeding.result()
            # Exit code 1 only says that a record is not valid.
            if process.wait() not in (0, 1) or not sent.empty():
                log.seek(0)
                raise RuntimeError(f"xfacalc batch ended with code {process.returncode}: {log.read()}")

    def command(self) -> list[str]:
        binary = Path(SparkFiles.get(self.binary))
        binary.chmod(binary.stat().st_mode | 0o100)
        rules = ["--rules", SparkFiles.get(self.rules)] if self.rules else []
        # Spark gives a task one core.
        return [str(binary), "batch", SparkFiles.get(self.form), "-", "--jobs", "1", *rules, *self.flags]


def feed(records: Iterable[Record], pipe: IO[str], sent: queue.SimpleQueue[tuple[int, int]]) -> None:
    # If the command ends early, its exit code says why.
    with contextlib.suppress(BrokenPipeError), pipe:
        pipe.write(PRIMER)
        for record in records:
            sent.put((record.number, record.line))
            pipe.write(record.text + "\n")


def row(result: dict[str, Any], number: int, line: int) -> Row:
    """One line of `batch`, with the partition's own numbers replaced by those of the data set."""
    if result["data"] is None:
        for problem in result["problems"]:
            problem["message"] = problem["message"].replace(f"line {result['record']},", f"line {line},", 1)
    data = None if result["data"] is None else json.dumps(result["data"], ensure_ascii=False)
    return number, result["valid"], result["problems"], result.get("messages", []), data


def results(spark: SparkSession, batch: Batch, records: str, partitions: int | None) -> DataFrame:
    lines = spark.sparkContext.textFile(records, partitions).zipWithIndex()
    numbered = lines.filter(lambda line: bool(line[0].strip(" \t\r\f"))).zipWithIndex()
    found = numbered.map(lambda pair: Record(number=pair[1] + 1, line=pair[0][1] + 1, text=pair[0][0]))
    return spark.createDataFrame(found.mapPartitions(batch), SCHEMA)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("form", type=Path, help="a PDF or an XDP")
    parser.add_argument("records", help="JSON Lines, wherever Spark can read")
    parser.add_argument("results", help="a new folder for the Parquet files")
    parser.add_argument("--binary", type=Path, required=True, help="xfacalc, built for the executors' system")
    parser.add_argument("--rules", type=Path, help="a rules file; ship its look-up tables with spark-submit --files")
    parser.add_argument("--partitions", type=int, help="the least number of partitions")
    split = sys.argv.index("--") if "--" in sys.argv else len(sys.argv)
    given, flags = parser.parse_args(sys.argv[1:split]), sys.argv[split + 1 :]

    with SparkSession.builder.appName("xfacalc").getOrCreate() as spark:
        for file in filter(None, [given.binary, given.form, given.rules]):
            spark.sparkContext.addFile(str(file.absolute()))
        batch = Batch(given.binary.name, given.form.name, given.rules and given.rules.name, flags)
        results(spark, batch, given.records, given.partitions).write.parquet(given.results)


if __name__ == "__main__":
    main()
