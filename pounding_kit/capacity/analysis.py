"""The pushover: push frames to the right in the shape of their first mode, until they collapse."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ..checks import InputError, choice, flag, number
from ..units import Array, G, frozen
from . import events
from .frame import Frame, tied_frames
from .hinge import HINGE_LENGTHS, first_crossing
from .members import STIFFNESS_RULES, Backbone, Member, Rules, frame_members
from .structure import Structure, assemble

HINGE_STATES = (
    "elastic",
    "yielded",
    "past minimum damage",
    "past safety limit",
    "past collapse limit",
    "down to 20%",
    "failed",
)
MAX_HINGES = 1500
USUAL_ROOF_DRIFT_RATIO = 0.05


@dataclass(frozen=True, eq=False)
class HingeSite:
    """Where a hinge sits: "bottom", "top", "left" or "right" in bending; "shear"; or a wall's "strut"."""

    member: Member
    position: str

    @property
    def title(self) -> str:
        if self.position == "strut":
            return self.member.title
        return f"the {self.position} hinge of {self.member.title}"


@dataclass(frozen=True, eq=False)
class Pushover:
    """One row per step, from the frame at rest under gravity. Straight lines between steps are exact.

    `hinge_states[step, hinge]` indexes `HINGE_STATES`, for the hinges in `hinges`. A hinge's force is in kNm
    and its plastic deformation in rad; for shear and struts, in kN and m. A `sudden` step is a drop.
    `ending` says where and why the run ended. `period_s` is that of the cracked frame, without P-Delta.
    """

    frames: tuple[Frame, ...] = field(repr=False)
    p_delta: bool
    period_s: float
    mode_shape: Array = field(repr=False)
    floor_weights_kN: Array = field(repr=False)
    base_shear_kN: Array = field(repr=False)
    displacement_mm: Array = field(repr=False)
    sudden: Array = field(repr=False)
    hinges: tuple[HingeSite, ...] = field(repr=False)
    hinge_states: events.States = field(repr=False)
    hinge_forces: Array = field(repr=False)
    hinge_deformations: Array = field(repr=False)
    collapsed: bool
    ending: str

    @property
    def heights_m(self) -> Array:
        return self.frames[0].heights_m

    @property
    def weight_kN(self) -> float:
        return float(self.floor_weights_kN.sum())

    @property
    def roof_mm(self) -> Array:
        return self.displacement_mm[:, -1]

    @property
    def roof_drift_ratio(self) -> Array:
        return self.roof_mm / 1000 / self.heights_m.sum()

    @property
    def story_drift_ratio(self) -> Array:
        """`[step, story]`."""
        return _drift_ratios(self.displacement_mm, self.heights_m)

    @property
    def story_shear_kN(self) -> Array:
        """What the columns and walls of each story resist, `[step, story]`: the push, and P-Delta."""
        shares = np.zeros((len(self.hinges), len(self.heights_m)))
        for i, site in enumerate(self.hinges):
            shares[i, site.member.story - 1] = sideways_share(site)
        return self.hinge_forces @ shares

    def step_at(self, roof_drift_ratio: float) -> float:
        """Where the roof first reaches this drift: 12.5 is midway from step 12 to 13. Else the last step."""
        drift, steps = self.roof_drift_ratio, np.arange(len(self.roof_mm), dtype=float)
        wanted = number("roof_drift_ratio", roof_drift_ratio, 0, 1)
        return float(steps[-1]) if wanted >= drift.max() else first_crossing(steps, drift, wanted)


def sideways_share(site: HingeSite) -> float:
    """The story shear that goes with a unit force in this hinge, over all the frames like its own."""
    member = site.member
    if member.kind == "wall":
        return float(-member.count * np.ptp(member.ends_m[:, 0]) / member.length_m)
    return float(member.count) if (member.kind, site.position) == ("column", "shear") else 0.0


def pushover(
    frames: Frame | Sequence[Frame],
    *,
    p_delta: bool = True,
    hinge_length: str = "priestley",
    stiffness: str = "2007",
    hardening: bool = True,
    max_roof_drift_ratio: float = USUAL_ROOF_DRIFT_RATIO,
) -> Pushover:
    """Push one frame, or several tied by rigid floors, until less than 20% of the peak base shear is left.

    `stiffness` names the Turkish code whose cracked stiffness is used, "2007" or "2018".
    Without `hardening`, hinges keep their yield moment from B to C.
    """
    tied = tied_frames(frames)
    rules = Rules(
        choice("hinge_length", hinge_length, HINGE_LENGTHS),
        choice("stiffness", stiffness, STIFFNESS_RULES),
        flag("hardening", hardening),
    )
    limit = number("max_roof_drift_ratio", max_roof_drift_ratio, 1e-4, 0.2, "Write 0.05 for 5%.")
    _check_size(tied)
    members = [member for i, frame in enumerate(tied, 1) for member in frame_members(frame, i, rules)]
    return _push(tied, members, flag("p_delta", p_delta), limit)


def to_full_strength(push: Pushover) -> Pushover:
    """`push`, or the same frames pushed on if max_roof_drift_ratio stopped them short of their strength."""
    if push.collapsed or push.roof_drift_ratio.max() > 0.999 * USUAL_ROOF_DRIFT_RATIO:
        return push
    members = list({id(site.member): site.member for site in push.hinges}.values())
    further = _push(push.frames, members, push.p_delta, USUAL_ROOF_DRIFT_RATIO)
    return further if push.base_shear_kN.max() < 0.98 * further.base_shear_kN.max() else push


def _push(tied: tuple[Frame, ...], members: list[Member], p_delta: bool, limit: float) -> Pushover:
    sites = tuple(HingeSite(member, position) for member in members for position in member.backbones)
    structure = assemble(tied, members, p_delta)
    heights = tied[0].heights_m
    deformations, forces, states, reason, last = _follow(structure, sites, limit * heights.sum())
    displacement_mm = 1000 * (deformations - deformations[0]) @ structure.sways.T
    arrays = {
        "mode_shape": structure.mode_shape,
        "floor_weights_kN": G * structure.masses_t,
        "base_shear_kN": np.maximum(-forces[:, -1], 0.0),
        "displacement_mm": displacement_mm,
        "sudden": np.append(False, np.diff(deformations[:, -1]) == 0),
        "hinge_states": states[:, :-1],
        "hinge_forces": forces[:, :-1] / [site.member.count for site in sites],
        "hinge_deformations": deformations[:, :-1],
    }
    for array in arrays.values():
        frozen(array)
    culprit = sites[last] if reason != events.COLLAPSED or states[-1, last] >= events.DROPPED else None
    return Pushover(
        frames=tied,
        p_delta=p_delta,
        period_s=structure.period_s,
        hinges=sites,
        collapsed=reason in (events.COLLAPSED, events.UNSTABLE),
        ending=_ending(reason, culprit, displacement_mm, heights),
        **arrays,
    )


def _check_size(frames: tuple[Frame, ...]) -> None:
    hinges = sum(
        3 * (2 * len(frame.bays_m) + 1) + len(frame.walls(story))
        for frame in frames
        for story in range(1, frame.stories + 1)
    )
    if hinges > MAX_HINGES:
        raise InputError(
            f"These frames have {hinges:,} hinges, past the limit of {MAX_HINGES:,}. Give frames that are "
            "alike once, with count, or use fewer bays."
        )


def _follow(
    structure: Structure, sites: tuple[HingeSite, ...], roof_limit_m: float
) -> tuple[Array, Array, events.States, int, int]:
    """Run the events in units that give every hinge a stiffness near 1, so that one tolerance suits all."""
    free = Backbone(0.0, limits=(np.inf,) * 5)  # the push, while gravity goes on
    pairs = [site.member.backbones[site.position] for site in sites] + [(free, free)]
    counts = np.array([site.member.count for site in sites] + [1])[:, None]
    root = np.sqrt(structure.own_stiffness)

    def table(name: str) -> Array:
        return np.array([[getattr(side, name) for side in pair] for pair in pairs], dtype=float)

    backbones = events.Backbones(
        table("strength") * counts / root[:, None],
        table("hardening") * counts / root[:, None] ** 2,
        table("limits") * root[:, None, None],
        table("residual") * counts / root[:, None],
    )
    influence = np.ascontiguousarray(structure.influence / np.outer(root, root))
    steps, reason, last = events.follow(
        influence, structure.gravity_forces / root, backbones, structure.sways[-1] / root, roof_limit_m
    )
    last = min(last, len(sites) - 1)
    if not steps:
        raise InputError(
            f"The frame cannot carry its own weight: {sites[last].title} gives way before any push. Use "
            "stronger members or less load."
        )
    deformations, forces, states = (np.array(column) for column in zip(*steps, strict=True))
    return deformations / root, forces * root, states, reason, last


def _ending(reason: int, culprit: HingeSite | None, displacement_mm: Array, heights_m: Array) -> str:
    drifts = _drift_ratios(displacement_mm[-1], heights_m)
    where = (
        f"at a roof drift of {displacement_mm[:, -1].max() / 1000 / heights_m.sum():.2%}, with "
        f"{drifts.max():.2%} in story {drifts.argmax() + 1}"
    )
    if reason == events.REACHED_LIMIT:
        return f"Still standing {where}. Raise max_roof_drift_ratio to push further."
    if culprit is None:
        return f"Collapsed {where}: P-Delta took all but {events.COLLAPSE_SHARE:.0%} of the peak base shear."
    if reason == events.COLLAPSED:
        return (
            f"Collapsed {where}: no more than {events.COLLAPSE_SHARE:.0%} of the peak base shear is left. "
            f"The last to lose strength was {culprit.title}."
        )
    if reason == events.UNSTABLE:
        return (
            f"Cannot go on {where}: once {culprit.title} stops resisting, the frame's own weight brings it "
            "down with no further push."
        )
    return (
        f"Cannot go on {where}: the hinges keep yielding and unloading in turn. The curve holds up to here."
    )


def _drift_ratios(displacement_mm: Array, heights_m: Array) -> Array:
    return np.diff(displacement_mm, prepend=0.0) / 1000 / heights_m
