"""Mixtures: their model, their range and their uncertainty."""
