"""Concrete frames, and what infilled ones share with them."""
