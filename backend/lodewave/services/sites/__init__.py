"""Sites and their receivers."""
