"""The tracer's second back end, which writes a formula's steps as C99."""
