"""What the use cases answer with. The API sends these as they are."""
