"""Checks, and the papers' tables."""
