"""Packages that a plain install lacks."""

from importlib.util import find_spec

from spacebeam_cli.model.errors import ModelError


def require_extra(package: str, extra: str, purpose: str) -> None:
    if find_spec(package) is None:
        raise ModelError(
            f"{purpose} need {package}; install it with `pip install {package}`, "
            f'or install spacebeam with its extra: `pip install ".[{extra}]"` in its folder'
        )
