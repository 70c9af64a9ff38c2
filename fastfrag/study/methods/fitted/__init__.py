"""The methods that fit a fragility to the analyses of a library of motions."""
