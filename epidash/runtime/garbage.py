"""Importing and compiling make millions of lasting objects, which Python would search for garbage again and again."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_OBJECTS_BETWEEN_COLLECTIONS = 500_000


@contextmanager
def seldom_collected() -> Iterator[None]:
    """For the whole process, so only for the start of one that is epidash's own."""
    usual = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS, *usual[1:])
    try:
        yield
    finally:
        gc.set_threshold(*usual)
