"""Who may come in: tokens, pairing, accounts and signing in."""

from lodewave.services.access.tokens import (
    ADMIN,
    CODE_LIFETIME,
    Caller,
    authenticate,
    built_in_device,
    built_in_id,
    create_pairing_code,
    ensure_admin_token,
    issue_token,
    pair,
    revoke_device,
    revoke_tokens,
)

__all__ = [
    "ADMIN",
    "CODE_LIFETIME",
    "Caller",
    "authenticate",
    "built_in_device",
    "built_in_id",
    "create_pairing_code",
    "ensure_admin_token",
    "issue_token",
    "pair",
    "revoke_device",
    "revoke_tokens",
]
