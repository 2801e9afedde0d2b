"""Every sentence and table of the paper.

`summary` and `assurance` are the two pages for a board, and use no term of the method. `projects`,
`record` and `terms` are the appendices.
"""
