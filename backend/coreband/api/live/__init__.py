"""What keeps a full room up to date at little cost."""
