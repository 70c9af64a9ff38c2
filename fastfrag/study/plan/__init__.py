"""What is read and settled for any method, before the first analysis."""
