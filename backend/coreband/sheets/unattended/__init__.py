"""An import with nobody to ask, for the command line and the library.

The caller's `options` name columns by title. `planning` turns them into the plan that the app
would have built click by click, and `messages` words what is left as one error or as notices.
"""
