"""The user's own OpenSeesPy function. It runs only in worker processes."""
