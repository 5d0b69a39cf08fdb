"""What the Pushover dashboard says: its verdict, what a change of the design did, and its tables."""

from ...capacity.performance import SHORT_LEVELS
from ...frames.hinge import DAMAGE_LIMITS, RESIDUAL_SHARE
from ...plots.assessment import BEFORE, NOW
from ...printing import table_html
from ...solver.levels import COLLAPSE_PREVENTION, LIFE_SAFETY
from ...studies.papers.stock.assessment import Assessment, StockBuilding, needs_level_neighbour

_SAME_STRENGTH = 0.01  # a smaller change, as a share, is not worth a sentence
MARKS = (
    "A mark at the end of a beam or column is a hinge, where the steel has yielded. Its "
    "rotation capacity is how far it can turn before it loses strength (point C below). The minimum damage, "
    "safety and collapse limits are {:.0%}, {:.0%} and {:.0%} of that rotation. After C the hinge keeps "
    "{:.0%} of its strength, and after E it has failed. A mark in the middle of a member is a failure in "
    "shear. A mark on a brick wall gives the same stages for the crushing of that wall."
).format(*DAMAGE_LIMITS.values(), RESIDUAL_SHARE)


def is_damaged(now: Assessment) -> bool:
    return now.demand_mm > now.limits[LIFE_SAFETY].roof_mm


def verdict(now: Assessment) -> str:
    """The worst level that is passed, or else the best that is met, with its capacity beside the demand."""
    passed = [limit for limit in now.limits if now.demand_mm > limit.roof_mm]
    verb, limit = ("is past", passed[-1]) if is_damaged(now) else ("meets", now.limits[len(passed)])
    digits = int(round(now.demand_mm) == round(limit.roof_mm))  # a close call needs one more
    return (
        f"The building {verb} {limit.level}: the record moves its roof {now.demand_mm:,.{digits}f} mm, "
        f"and its capacity is {limit.roof_mm:.{digits}f} mm."
    )


def change(now: Assessment, before: Assessment | None) -> str:
    """The capacity and the strength that the last change of the design lost or won."""
    if before is None:
        return "Change the building, and its curve from before will stay on the chart."
    new, old = _choices(now.design), _choices(before.design)
    changed = differences(now.design, before.design)
    what = ", and ".join(f"{new[name]} instead of {old[name].removeprefix('hoops at ')}" for name in changed)
    levels = " and ".join(_capacity_change(now, before, at) for at in (LIFE_SAFETY, COLLAPSE_PREVENTION))
    return f"With {what}, it {levels}. {_strength_change(now, before)}{_demand_change(now, before)}"


def differences(one: StockBuilding, other: StockBuilding) -> list[str]:
    return [name for name, value in vars(one).items() if value != getattr(other, name)]


def comparison_html(now: Assessment, before: Assessment | None) -> str:
    levels = [f"{limit.level} ({short})" for limit, short in zip(now.limits, SHORT_LEVELS, strict=True)]
    header = ["", "Period", "Strength / weight", *levels, "End of the curve", "Demand"]
    rows = []
    for name, each in ((NOW, now), (BEFORE, before)):
        if each:
            roofs_mm = [*(limit.roof_mm for limit in each.limits), each.end_mm, each.demand_mm]
            cells = f"{each.push.period_s:.2f} s", f"{each.strength_ratio:.3f}"
            rows.append([name, *cells, *(f"{mm:,.0f} mm" for mm in roofs_mm)])
    return table_html(header, rows)


def limits_html(now: Assessment) -> str:
    rows = [
        (limit.level, f"{limit.roof_drift_ratio:.2%}", f"{limit.roof_mm:.0f}")
        + ("exceeded" if now.demand_mm > limit.roof_mm else "met", f"Story {limit.story}: {limit.criterion}")
        for limit in now.limits
    ]
    return table_html(("Level", "Roof drift", "Roof (mm)", "This record", "What ends it"), rows)


def about_exports(design: StockBuilding) -> str:
    """What the saved scenarios hold, and why frames are not always offered."""
    chains = (
        "A saved scenario sets this building beside a regular one, to be loaded in the Pounding dashboard. "
        "As story chains, the two have their floors level, because a chain has no column to strike."
    )
    if design.walls:
        return f"{chains} Only story chains are offered, because frames with infill walls cannot be shaken."
    if needs_level_neighbour(design):
        return f"{chains} As frames they are level too, because a slab cannot strike an overhang here."
    return f"{chains} As frames, each keeps its own heights, so a slab can strike a column."


def _choices(design: StockBuilding) -> dict[str, str]:
    """Each choice of a design, in words that can follow "with"."""
    variants = {
        "reference": "no irregularity",
        "open ground story": "an open ground story",
        "tall ground story": "a tall ground story",
        "tall and open": "a tall and open ground story",
    }
    return {
        "hoop_spacing_mm": f"hoops at {design.hoop_spacing_mm:g} mm",
        "concrete_MPa": f"{design.concrete_MPa:g} MPa concrete",
        "stories": f"{design.stories} stories",
        "variant": variants.get(
            design.variant, f"“{design.variant}”" if "," in design.variant else design.variant
        ),
        "direction": f"a push along {design.direction}",
        "walls": "infill walls" if design.walls else "bare frames",
    }


def _capacity_change(now: Assessment, before: Assessment, level: int) -> str:
    name = now.limits[level].level
    new, old = (round(each.limits[level].roof_mm) for each in (now, before))
    if new == old:
        return f"keeps its capacity at {name} ({new} mm)"
    verb, of = "wins" if new > old else "loses", " of capacity" * (level == LIFE_SAFETY)
    return f"{verb} {abs(new - old)} mm{of} at {name} ({old} to {new} mm)"


def _strength_change(now: Assessment, before: Assessment) -> str:
    share = now.strength_ratio / before.strength_ratio - 1
    if abs(share) < _SAME_STRENGTH:
        return "Its strength hardly changes."
    return f"Its strength / weight {'rises' if share > 0 else 'falls'} by {abs(share):.0%}."


def _demand_change(now: Assessment, before: Assessment) -> str:
    new, old = round(now.demand_mm), round(before.demand_mm)
    if new == old:
        return ""
    only_hoops = differences(now.design, before.design) == ["hoop_spacing_mm"]
    if only_hoops and abs(now.strength_ratio / before.strength_ratio - 1) < _SAME_STRENGTH:
        # Hoops change the curve's length, and so the oscillator. That is the method, and not the building.
        shorter = now.oscillator.curve.ultimate_mm < before.oscillator.curve.ultimate_mm
        length = "shorter" if shorter else "longer"
        return f" The demand differs only because it comes from a two-line fit to a {length} curve."
    words = f" The demand {'rises' if new > old else 'falls'} from {old:,} to {new:,} mm"
    too_late = new < old and now.demand_mm > now.limits[COLLAPSE_PREVENTION].roof_mm
    return f"{words}, but the building fails before that." if too_late else f"{words}."
