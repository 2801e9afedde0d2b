"""The app in Chromium, against a real server."""
