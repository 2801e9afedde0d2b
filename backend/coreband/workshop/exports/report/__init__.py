"""The report for a board: `facts` gathers it, `bands` draws it, and `page` writes it."""
