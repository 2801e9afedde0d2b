"""What a group answers, how its answers are pooled, and where they differ."""
