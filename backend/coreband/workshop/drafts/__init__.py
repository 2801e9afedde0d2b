"""The draft, in which edits gather before they become a phase."""
