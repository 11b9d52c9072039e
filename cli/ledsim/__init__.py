"""The `ledsim` command. Its flags and output are public; its modules are not."""

__all__: list[str] = []
