"""The two ways in which an analysis is refused."""


class ModelError(ValueError):
    """The model or the request is wrong. The message has one line for each fault."""


class UnstableError(ValueError):
    """The structure is a mechanism, or a load turns a part that is free to spin."""
