"""The keys that all studies share, and the reading of a file's tables."""
