"""The edits that lead from one phase's model to the next."""

from coreband.model.changes.apply import apply_changes
from coreband.model.changes.descriptions import describe_change
from coreband.model.changes.diff import changes_between, changes_in_brief
from coreband.model.changes.ids import with_ids
from coreband.model.changes.kinds import (
    AddRule,
    AddWeight,
    Change,
    PutCriterion,
    PutObjective,
    PutProject,
    PutResource,
    RemoveCriterion,
    RemoveObjective,
    RemoveProject,
    RemoveResource,
    RemoveRule,
    RemoveWeight,
    Rename,
    Reorder,
    SetBudget,
    SetOfficialWeights,
    SetPeriods,
    SetScore,
    SetSynergyScore,
    UsePointEstimates,
)

__all__ = [
    "AddRule",
    "AddWeight",
    "Change",
    "PutCriterion",
    "PutObjective",
    "PutProject",
    "PutResource",
    "RemoveCriterion",
    "RemoveObjective",
    "RemoveProject",
    "RemoveResource",
    "RemoveRule",
    "RemoveWeight",
    "Rename",
    "Reorder",
    "SetBudget",
    "SetOfficialWeights",
    "SetPeriods",
    "SetScore",
    "SetSynergyScore",
    "UsePointEstimates",
    "apply_changes",
    "changes_between",
    "changes_in_brief",
    "describe_change",
    "with_ids",
]
