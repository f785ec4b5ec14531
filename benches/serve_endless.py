"""Check that `/healthz` and ordinary requests are answered while other requests run a script that never ends."""

import http.client
import itertools
import shutil
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from harness import ORDER_FORM, Server, arguments, ask, conclude, is_answered_rightly, percentile, scratch, serve

LOOPS = {"formcalc": "while (1) do 1 endwhile", "javascript": "for (;;) { try { for (;;) {} } catch (e) {} }"}
FORM = """<template><subform name="form"><field name="Endless">
<calculate><script contentType="application/x-{}">{}</script></calculate></field></subform></template>"""
TIME_LIMIT = 8
# Well short of the time limit, for which a starved request would wait.
MOST_SECONDS = TIME_LIMIT / 2


def hog(server: Server, language: str, until: float) -> Counter[int]:
    connection, statuses = server.connect(), Counter[int]()
    while time.monotonic() < until:
        statuses[ask(connection, f"/v1/forms/{language}/validate", {})[0]] += 1
    return statuses


def probe(name: str, is_right: Callable[[], bool], until: float) -> tuple[str, bool]:
    times, failures = [], 0
    while (started := time.monotonic()) < until:
        failures += not is_right()
        times.append(time.monotonic() - started)
        time.sleep(0.02)
    figures = f"median {1000 * percentile(times, 0.5):.0f} ms, longest {1000 * max(times):.0f} ms"
    return f"{name}: {failures} of {len(times)} failed; {figures}", failures == 0 and max(times) < MOST_SECONDS


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--endless", type=int, default=16, help="connections that keep an endless script running")
    parser.add_argument("--seconds", type=float, default=20, help="how long they start new ones")
    given = parser.parse_args()

    with scratch() as folder:
        shutil.copy(ORDER_FORM, folder)
        for language, loop in LOOPS.items():
            (folder / f"{language}.xdp").write_text(FORM.format(language, loop))
        # With no limit on steps, only the clock ends the loops.
        flags = ["--limit", f"time={TIME_LIMIT}s", "--limit", "steps=1e18"]
        with serve(given.binary, folder, *flags) as server, ThreadPoolExecutor(given.endless + 2) as threads:
            until, health, orders, numbers = (
                time.monotonic() + given.seconds,
                server.connect(),
                server.connect(),
                itertools.count(),
            )
            languages = itertools.islice(itertools.cycle(LOOPS), given.endless)
            hogs = [threads.submit(hog, server, language, until) for language in languages]
            probes = [
                threads.submit(probe, "/healthz", lambda: ask(health, "/healthz")[0] == http.client.OK, until),
                threads.submit(probe, "ordinary requests", lambda: is_answered_rightly(orders, next(numbers)), until),
            ]
            statuses = sum((each.result() for each in hogs), Counter[int]())
            claims = dict(each.result() for each in probes)

    timed_out, busy = http.client.UNPROCESSABLE_ENTITY, http.client.SERVICE_UNAVAILABLE
    were_refused = timed_out in statuses and set(statuses) <= {timed_out, busy}
    conclude(claims | {f"the endless requests were refused: {dict(statuses)}": were_refused})


if __name__ == "__main__":
    main()
