"""Keeping a fork out of work that another thread has begun."""

# numba logs, so a fork must wait for us before it takes logging's lock. The hooks registered last run first.
import logging  # noqa: F401
import os
import threading


def lock_against_forks() -> "threading.RLock":
    """A lock that a fork waits for. The child would otherwise inherit a thread's locks, such as an import's."""
    lock = threading.RLock()
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(before=lock.acquire, after_in_parent=lock.release, after_in_child=lock.release)
    return lock
