"""Keep many connections busy with different orders, and check each answer and the server's memory."""

import http.client
import itertools
import statistics
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

from harness import ORDER_FORM, Server, arguments, conclude, is_answered_rightly, memory, percentile, serve

MOST_GROWTH = 1.1


def client(server: Server, numbers: Iterator[int], until: float) -> tuple[list[float], int]:
    """The seconds that each request took, and how many failed or were answered wrongly."""
    connection, times, failures = server.connect(), [], 0
    while (started := time.monotonic()) < until:
        try:
            failures += not is_answered_rightly(connection, next(numbers))
        except (OSError, http.client.HTTPException):
            failures += 1
            connection.close()
        times.append(time.monotonic() - started)
    return times, failures


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--connections", type=int, default=64, help="each has one request open at all times")
    parser.add_argument("--seconds", type=float, default=60, help="how long to go on")
    given = parser.parse_args()

    with serve(given.binary, ORDER_FORM.parent) as server, ThreadPoolExecutor(given.connections) as threads:
        until, count, samples = time.monotonic() + given.seconds, given.connections, []
        clients = [threads.submit(client, server, itertools.count(first, count), until) for first in range(count)]
        while time.monotonic() < until:
            samples.append(memory(server.process_id, "VmRSS"))
            time.sleep(0.1)
        results = [each.result() for each in clients]

    times = [seconds for each, _ in results for seconds in each]
    failures = sum(failed for _, failed in results)
    # The first quarter is the warm-up.
    quarter = len(samples) // 4
    early, late = statistics.median(samples[quarter : 2 * quarter]), statistics.median(samples[-quarter:])
    median, tail = (1000 * percentile(times, share) for share in (0.5, 0.99))
    print(f"{len(times) / given.seconds:,.0f} requests a second; median {median:.0f} ms, 99% within {tail:.0f} ms")
    conclude(
        {
            f"all {count} connections were served": all(each for each, _ in results),
            f"each request got its own right answer: {failures} of {len(times):,} did not": failures == 0,
            f"memory is flat: {early:.1f} MiB, and {late:.1f} MiB at the end": 0 < late <= early * MOST_GROWTH,
        }
    )


if __name__ == "__main__":
    main()
