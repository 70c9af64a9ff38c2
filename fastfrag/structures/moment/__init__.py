"""Steel moment frames."""
