"""Settings for a process that is vibgrade's own: the command, or one of its workers."""

import atexit
import gc
import os


def tune() -> None:
    # The matrices are tiny, and starting a thread for each core costs more than all their algebra.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A class's marks are many small objects, and by default they would be searched for cycles again and again.
    gc.set_threshold(50_000, 20, 100)
    # Nor need they be searched on the way out.
    atexit.register(gc.freeze)
