"""What the author of a paper adds to the analysis."""

from typing import Annotated

from pydantic import ConfigDict, Field

from coreband.model.schema.fields import Id, Name, Number, Part


class Cover(Part):
    """Each text has at most 1,000 characters, so that the paper keeps to two pages."""

    model_config = ConfigDict(json_schema_serialization_defaults_required=True)

    purpose: Name = Field(default="", description="What the board is asked to decide, and why.")
    recommendation: Name = Field(default="", description="By default, the decision's note.")
    tag: Id | None = Field(
        default=None, description="Who gets what, by this tag. By default, one that reads well."
    )
    cut_percent: Annotated[Number, Field(gt=0, lt=100)] = Field(
        default=10, description="The cut in the first budget whose effect the paper shows."
    )
