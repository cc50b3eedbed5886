"""What every method hands to the verdict."""

from dataclasses import dataclass

from lodewave.estimators.locate.planar import Flags, Reals, Symmetric


@dataclass(frozen=True)
class Solution:
    """For the fixes of a batch, in its units.

    `x` and `y` are (2, fixes): the answer and its rival. `direct` is (paths, 2, fixes), the bearings and then
    the ranges: how likely each is to be a direct path at those two places. `log_evidence` compares the fix
    with measurements that are all wrong, and `optimistic` says that the errors exceed the stated deviations.
    """

    found: Flags
    x: Reals
    y: Reals
    covariance: Symmetric
    rival_probability: Reals
    direct: Reals
    log_evidence: Reals | None = None
    optimistic: Flags | None = None
