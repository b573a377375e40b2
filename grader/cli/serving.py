"""serve."""


def serve() -> None:
    """Do the same work in a browser, and over HTTP."""
    raise NotImplementedError
