"""Constants, fluids and their records, caches, series and the record of checks. It knows no unit and no model."""
