"""What a method works with while it runs, and what it returns."""
