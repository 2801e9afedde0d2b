"""The final portfolio and its sign-off."""
