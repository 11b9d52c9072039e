"""Reference models of the LP55281, LM2755 and LP5520. Nothing here needs a simulator.

Only the names in `__all__` are public; the modules below may change.
"""

__all__: list[str] = []
