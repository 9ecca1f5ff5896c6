"""What the library has to say, in Python's terms."""


class Error(RuntimeError):
    """drillmc failed. The message is the one that its command would print."""


class BadInput(Error, ValueError):
    """A case, key or table was refused before any work."""


class ModelWarning(UserWarning):
    """A warning that the command would print."""
