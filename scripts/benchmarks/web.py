"""The web pages, from a real server on the loopback address."""

import subprocess
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection, HTTPException
from random import Random
from statistics import median, quantiles

import catalog
from benchmarks.measuring import COMMAND, Figure

CLIENTS, REQUESTS = 20, 600


def _fetched(port: int, path: str) -> float | None:
    """Return the seconds that a page takes, or None if it fails."""
    connection, start = HTTPConnection("127.0.0.1", port, timeout=60), time.perf_counter()
    try:
        connection.request("GET", path)
        response = connection.getresponse()
        return time.perf_counter() - start if response.read() and response.status == 200 else None
    except (OSError, HTTPException):
        return None
    finally:
        connection.close()


def _figures(port: int) -> Iterator[Figure]:
    random, library = Random(0), catalog.Catalog()
    counts = {family: library.labelled_count(*family) or 0 for family in ((9, 6), (24, 6))}
    _fetched(port, "/class/24.6.2")
    for (d, n), count in counts.items():
        paths = [f"/class/{d}.{n}.{random.randint(1, count)}" for _ in range(REQUESTS)]
        with ThreadPoolExecutor(CLIENTS) as pool:
            times = [t for t in pool.map(_fetched, [port] * REQUESTS, paths) if t is not None]
        spread = (
            f"{median(times) * 1000:.0f} ms, 95% within {quantiles(times, n=20)[-1] * 1000:.0f} ms"
        )
        errors = f"{REQUESTS - len(times)} errors in {REQUESTS}"
        yield f"a class's page in ({d}, {n}), {CLIENTS} clients", f"{spread}; {errors}", "no errors"
    # The late pages are far enough apart that none finds its interval already generated.
    late = [f"/family/24/6?start={counts[24, 6] - 47 - 20_000 * k}" for k in range(21)]
    ends = (["/family/6/4"] * len(late), late)
    first, last = (median(_fetched(port, path) or 60 for path in paths) for paths in ends)
    ratio = f"{last / first:.1f}× ({last * 1000:.0f} ms)"
    yield "a late page of (24, 6) over the first of (6, 4)", ratio, "level"


def web() -> Iterator[Figure]:
    """Pages of a stored family and of an indexed one."""
    with subprocess.Popen(
        [COMMAND, "serve", "--port", "0"], stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            announced = server.stdout.readline() if server.stdout else ""
            yield from _figures(int(announced.rpartition(":")[2].strip("/\n")))
        finally:
            server.kill()
