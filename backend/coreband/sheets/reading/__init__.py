"""From a spreadsheet to a model, for the app, the API and the command line alike.

`files.read_sheet` turns bytes into a `grid.Sheet`, through `formats`. `preview.preview` reads that
sheet as the `plan` says, guesses what the plan leaves open, and gives either a model or every
trouble in its way. Its steps, in order, each have a folder:

1. `table`: which way the table runs, its header and its end.
2. `rows`: which rows are no projects. Totals and weights would mislead every later guess.
3. `columns`: the role of each column, from the rows that are left.
4. `layouts`: whether rows are reviews, options or voters, which only the roles show.
5. `building`: the model. Only here are numbers read exactly, by `cells`.

`updating` lays the outcome over a session's model, and `remembering` carries a plan over to a later
version of the sheet.

Evidence decides how a reading reaches the user, through `diagnostics`. Where one reading is much
the likelier, it is taken and shown as a guess, with its reason and the other readings. Where two
are plausible, a trouble asks, and there is no model until it is answered. The thresholds are
judgements, not fitted to data: tests/sheets has sheets that they must catch, and random plain
sheets that must raise no question.
"""
