"""What the package stores or has fitted, worked out again."""
