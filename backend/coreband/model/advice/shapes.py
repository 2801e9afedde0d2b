"""What the shapes of all advice have in common."""

from pydantic import BaseModel, ConfigDict


class Shape(BaseModel):
    model_config = ConfigDict(json_schema_serialization_defaults_required=True)
