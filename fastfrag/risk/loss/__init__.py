"""The cost of repairing, demolishing or replacing a building."""
