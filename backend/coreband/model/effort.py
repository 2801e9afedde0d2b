"""How the layers above bound the work on weight sets, conflicts and pooling.

Within `with Effort(cancelled=...).within(seconds).applied():` that work raises OutOfTimeError or
CancelledError when told to, and keeps nothing of the step that it was in.
"""

from coreband.rpm.api import Effort, OutOfTimeError, TooWideError, checkpoint

__all__ = ["Effort", "OutOfTimeError", "TooWideError", "checkpoint"]
