"""The comparison with measurements."""
