"""The board paper. `save_paper` is public, and every other name here may change.

`findings` and `facts` gather what it rests on, `wording` turns that into a `document`, and `html`
and `word` lay that out.
"""

from coreband.paper.saving import save_paper

__all__ = ["save_paper"]
