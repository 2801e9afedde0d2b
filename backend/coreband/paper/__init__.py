"""The board paper. `save_paper` and `save_bands` are public, and every other name here may change.

`findings` and `facts` gather what it rests on, `wording` turns that into a `document`, and `html`
and `word` lay that out.
"""

from coreband.paper.saving import save_bands, save_paper

__all__ = ["save_bands", "save_paper"]
