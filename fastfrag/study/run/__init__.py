"""Loading a study, running its plan by its method, and writing the results."""
