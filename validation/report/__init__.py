"""The validation report: a file for each group of checks."""
