"""A light HTTP client for `benchmarks.service`, so that the load costs less than the server it measures."""

import asyncio
import re
import time
from collections.abc import Callable

_LENGTH = re.compile(rb"content-length: *(\d+)", re.IGNORECASE)


def latencies(port: int, path: str, connections: int, goes_on: Callable[[], bool]) -> list[float]:
    """The seconds of each GET of `path` on loopback. Each connection asks again as soon as it is answered."""
    request = f"GET {path} HTTP/1.1\r\nHost: 127.0.0.1:{port}\r\n\r\n".encode()
    seconds: list[float] = []

    async def ask_repeatedly() -> None:
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        while goes_on():
            began = time.perf_counter()
            writer.write(request)
            head = await reader.readuntil(b"\r\n\r\n")
            await reader.readexactly(int(_LENGTH.search(head)[1]))
            if not head.startswith(b"HTTP/1.1 200"):
                raise RuntimeError(f"GET {path} gave {head.splitlines()[0].decode()}")
            seconds.append(time.perf_counter() - began)
        writer.close()

    async def ask_on_all() -> None:
        await asyncio.gather(*(ask_repeatedly() for _ in range(connections)))

    asyncio.run(ask_on_all())
    return seconds


def lasting(seconds: float) -> Callable[[], bool]:
    ends = time.monotonic() + seconds
    return lambda: time.monotonic() < ends


def p99(seconds: list[float]) -> float:
    return sorted(seconds)[int(0.99 * len(seconds))]
