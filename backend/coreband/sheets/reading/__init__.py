"""From a spreadsheet to a model, for the app, the API and the command line alike.

`files.read_sheet` turns bytes into a grid of cells. `preview.preview` reads that grid as the plan
says, guesses what the plan leaves open, and gives either a model or every trouble in its way.
"""
