"""The demand model: a study's surrogate of the demands, which predicts without a solver."""
