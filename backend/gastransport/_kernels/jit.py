"""How kernels are compiled and cached."""

import pickle
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import TypeVar

import llvmlite
import numba
from numba.core import serialize
from numba.core.compiler import CompileResult
from numba.core.compiler_lock import global_compiler_lock
from numba.core.typing import Signature

from .._base import store

_Function = TypeVar("_Function", bound=Callable[..., object])
# The kernels allocate nothing, so they do without numba's runtime.
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}


@contextmanager
def _compiler_on() -> Iterator[None]:
    """A program may switch numba off to debug its own code. Our kernels have no form without it."""
    before, numba.config.DISABLE_JIT = numba.config.DISABLE_JIT, False
    try:
        yield
    finally:
        numba.config.DISABLE_JIT = before


def jit(function: _Function) -> _Function:
    """For a kernel that other kernels call."""
    with _compiler_on():
        kernel: _Function = numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function)
    return kernel


@cache
def _announce() -> None:
    if sys.stderr is not None and sys.stderr.isatty():
        print("gastransport is compiling its kernels for this processor, which takes a few seconds.", file=sys.stderr)


_SOURCES = store.digest_of_files(Path(__file__).parent.glob("*.py"))
# A kernel's machine code lives only as long as these.
_KEPT: list[CompileResult] = []


def entry_point(signature: Signature, **options: bool) -> Callable[[_Function], _Function]:
    """For a kernel that Python calls. To save time, the types of its arguments are not checked.

    numba's own cache would run damaged machine code, watches only one source file, and imports SciPy to load.
    """

    def compiled(function: _Function) -> _Function:
        with _compiler_on(), global_compiler_lock:
            kernel = numba.njit(**_OPTIONS, **options)(function)
            processor = kernel.targetctx.codegen().magic_tuple()
            versions = sys.version, numba.__version__, llvmlite.__version__, int(numba.config.OPT)
            name = f"{function.__name__}-{store.digest(_SOURCES, versions, processor)}"
            if content := store.load(name):
                result = CompileResult._rebuild(kernel.targetctx, *pickle.loads(content))
            else:
                _announce()
                kernel.compile(signature)
                (result,) = kernel.overloads.values()
                store.save(name, serialize.dumps(result._reduce()))
        _KEPT.append(result)
        direct: _Function = result.entry_point
        return direct

    return compiled
