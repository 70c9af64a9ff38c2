"""Hazard curves, and the annual risk of a fragility under one."""
