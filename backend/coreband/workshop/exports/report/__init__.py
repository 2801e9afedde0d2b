"""A session's board paper: its `cover`, its `history`, and the `service` that writes it."""
