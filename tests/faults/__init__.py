"""What real processes do when they, or the programs that they rely on, fail."""
