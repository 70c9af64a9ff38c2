"""Multiple-stripe analysis, with its motions and its losses."""
