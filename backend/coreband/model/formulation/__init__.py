"""A model compiled for the engine. Only this package knows which bit is which project."""

from coreband.model.formulation.formulation import Formulation, formulate
from coreband.model.formulation.funding import Financing, funding_of
from coreband.model.formulation.packing import Packed, Packing
from coreband.model.formulation.weights import WeightInformation, WeightRange

__all__ = [
    "Financing",
    "Formulation",
    "Packed",
    "Packing",
    "WeightInformation",
    "WeightRange",
    "formulate",
    "funding_of",
]
