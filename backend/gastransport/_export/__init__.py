"""A fluid's model as C source, for programs outside Python."""

from .files import export

__all__ = ["export"]
