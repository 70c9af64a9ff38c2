"""Concrete frames with masonry infills."""
