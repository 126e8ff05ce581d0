"""The clock that the benchmarks read."""

import time


class Stopwatch:
    """Measures the time on the wall since it was made."""

    def __init__(self) -> None:
        self.started = time.perf_counter()

    def milliseconds(self) -> float:
        return (time.perf_counter() - self.started) * 1000
