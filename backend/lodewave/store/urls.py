"""URLs fit to be shown."""

import re

_PASSWORD = re.compile(r"(://[^:/?#]*:).*@", re.DOTALL)
_SECRET_OPTION = re.compile(r"([?&][\w-]*(?:password|secret|token|key|sig)[\w-]*=)[^&]*", re.IGNORECASE)


def without_secrets(url: str) -> str:
    """It hides too much rather than too little, since a password may hold any character, unescaped."""
    return _SECRET_OPTION.sub(r"\1***", _PASSWORD.sub(r"\1***@", url))
