"""Pure fluids: the records that each has, the builder that makes models of them, and the defaults."""
