"""The test of whether a mixture stays one phase."""
