"""Hazard curves as agencies, programs and people write them."""
