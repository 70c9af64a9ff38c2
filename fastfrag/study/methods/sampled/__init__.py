"""The methods that sample synthetic earthquakes."""
