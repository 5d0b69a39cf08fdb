"""A suite of scaled records, the rules of TBEC-2018 section 2.5, and the check of one against the other."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..checks import InputError, choice, number, number_list, shown
from ..tables import fold
from ..units import Array
from .bundles import recording
from .library import as_record
from .record import Record, direction
from .spectrum import response_spectrum
from .targets import Target

MIN_COUNT = 11
MAX_PER_EARTHQUAKE = 3
RULE_FACTORS = {"planar": 1.0, "srss": 1.3}
SUITE_COLUMNS = ("records", "earthquake", "station", "Vs30 (m/s)", "scale")
# AFAD's files date an earthquake where PEER's name it. These are the ones in the bundled library.
_NAMED_DATES = {"1992-03-13": "erzincan 1992", "1999-08-17": "kocaeli 1999", "1999-11-12": "duzce 1999"}


@dataclass(frozen=True, kw_only=True)
class Rules:
    """What a suite must meet. `periods_s` holds the first period of each building.

    Under "planar" the mean spectrum of single records reaches the target. Under "srss" the mean of each
    pair's SRSS spectrum reaches 1.3 times the target.
    """

    periods_s: tuple[float, ...]
    rule: str = "planar"
    vs30_m_per_s: tuple[float, ...] | None = None
    scale_bounds: tuple[float, ...] = (0.5, 2.0)

    def __post_init__(self) -> None:
        object.__setattr__(self, "periods_s", number_list("periods_s", self.periods_s, 0.05, 10))
        choice("rule", self.rule, RULE_FACTORS)
        object.__setattr__(self, "scale_bounds", _band("scale_bounds", self.scale_bounds, 0.01, 20))
        if self.vs30_m_per_s is not None:
            object.__setattr__(self, "vs30_m_per_s", _band("vs30_m_per_s", self.vs30_m_per_s, 0, 10_000))

    @property
    def period_range_s(self) -> tuple[float, float]:
        return 0.2 * min(self.periods_s), 1.5 * max(self.periods_s)

    @property
    def factor(self) -> float:
        return RULE_FACTORS[self.rule]

    @property
    def unit(self) -> str:
        """What the rule counts."""
        return "pairs" if self.rule == "srss" else "records"

    def grid_s(self, spacing: float = 0.005) -> Array:
        """Periods across the range, each `spacing` (a fraction) above the one before."""
        low, high = self.period_range_s
        return np.geomspace(low, high, math.ceil(math.log(high / low) / spacing) + 1)

    def admits(self, record: Record) -> bool:
        """Whether the record's site is known to lie in the Vs30 band."""
        if self.vs30_m_per_s is None:
            return True
        return (
            record.vs30_m_per_s is not None
            and self.vs30_m_per_s[0] <= record.vs30_m_per_s <= self.vs30_m_per_s[1]
        )


@dataclass(frozen=True)
class Scaled:
    """One record, or the two of a pair, with one scale factor."""

    records: tuple[Record, ...]
    scale: float

    def __post_init__(self) -> None:
        if not isinstance(self.records, tuple | list) or not all(
            isinstance(r, Record | str) for r in self.records
        ):
            raise InputError(f"records must be a list of one or two Records, not {shown(self.records)}.")
        object.__setattr__(self, "records", tuple(map(as_record, self.records)))
        object.__setattr__(self, "scale", number("scale", self.scale, 0.01, 20))


@dataclass(frozen=True)
class Suite:
    """Scaled records and what they were chosen for. Looping over it gives (record, scale) for each record."""

    members: tuple[Scaled, ...]
    target: Target
    rules: Rules
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "members", tuple(self.members))
        size = 2 if self.rules.rule == "srss" else 1
        if not self.members or any(len(member.records) != size for member in self.members):
            raise InputError(
                f"Under the {self.rules.rule} rule a suite needs members of {size} record(s) each."
            )

    def __iter__(self) -> Iterator[tuple[Record, float]]:
        return ((record, member.scale) for member in self.members for record in member.records)

    def __len__(self) -> int:
        return sum(len(member.records) for member in self.members)

    def spectra_g(self, periods_s: Sequence[float] | Array) -> Array:
        """Each member's scaled PSA (the SRSS, for a pair), as [member, period]."""
        return np.array([member.scale * combined_psa_g(member.records, periods_s) for member in self.members])


@dataclass(frozen=True)
class Finding:
    rule: str
    met: bool
    found: str


@dataclass(frozen=True)
class SuiteCheck:
    """Each rule, met or not. `misfit` is the root mean square of (mean spectrum / required − 1)."""

    findings: tuple[Finding, ...]
    lowest_ratio: float
    misfit: float

    @property
    def met(self) -> bool:
        return all(finding.met for finding in self.findings)


def check_suite(suite: Suite) -> SuiteCheck:
    """Check a suite from its records alone, whoever chose them, at periods 0.5% apart."""
    rules, periods = suite.rules, suite.rules.grid_s()
    ratio = suite.spectra_g(periods).mean(axis=0) / required_g(suite.target, rules, periods)
    lowest = math.floor(ratio.min() * 1000) / 1000  # rounded down, so that a near miss never reads as 1.000
    spectrum = Finding(
        f"Mean {'SRSS ' * (rules.rule == 'srss')}spectrum at least {rules.factor:.1f} times the target "
        f"from {periods[0]:.3g} to {periods[-1]:.3g} s",
        bool(ratio.min() >= 1),
        f"lowest: {lowest:.3f} of that, at {periods[ratio.argmin()]:.3g} s",
    )
    findings = (*_record_findings(suite), spectrum)
    return SuiteCheck(findings, float(ratio.min()), float(np.sqrt(np.mean((ratio - 1) ** 2))))


def _record_findings(suite: Suite) -> Iterator[Finding]:
    rules, members = suite.rules, suite.members
    records = [record for record, _ in suite]
    repeats = len(records) - len({record.acceleration_g.tobytes() for record in records})
    yield Finding(
        f"At least {MIN_COUNT} different {rules.unit}",
        len(members) >= MIN_COUNT and not repeats,
        f"{len(members)}" + f", with {repeats} repeated" * bool(repeats),
    )
    most = max(Counter(earthquake(member.records[0]) for member in members).values())
    unnamed = sum(not member.records[0].event for member in members)
    yield Finding(
        f"At most {MAX_PER_EARTHQUAKE} {rules.unit} from one earthquake",
        most <= MAX_PER_EARTHQUAKE,
        f"at most {most}" + f"; {unnamed} name no earthquake, so check those yourself" * bool(unnamed),
    )
    wrong = sum(
        any(record.vertical for record in member.records) or len(set(map(recording, member.records))) > 1
        for member in members
    )
    rule = "Horizontal components" + ", each pair from one recording" * (rules.rule == "srss")
    unknown = sum(direction(record) == "unknown" for record in records)
    found = [f"{wrong} not"] * bool(wrong) + [
        f"for {unknown} the direction is unknown, so check those"
    ] * bool(unknown)
    yield Finding(rule, not wrong, "; ".join(found) or "all")
    if rules.vs30_m_per_s:
        known = [record.vs30_m_per_s for record in records if record.vs30_m_per_s is not None]
        spans = [f"{min(known):.0f} to {max(known):.0f} m/s"] if known else []
        yield Finding(
            "Vs30 from {:g} to {:g} m/s".format(*rules.vs30_m_per_s),
            all(map(rules.admits, records)),
            "; ".join(spans + [f"{len(records) - len(known)} unknown"] * (len(known) < len(records))),
        )
    scales, (low, high) = [member.scale for member in members], rules.scale_bounds
    met = low <= min(scales) and max(scales) <= high
    yield Finding(f"Scale factors from {low:g} to {high:g}", met, f"{min(scales):g} to {max(scales):g}")


def suite_rows(suite: Suite) -> list[list[str]]:
    """One row of text per member, under SUITE_COLUMNS."""
    rows = []
    for member in suite.members:
        first, names = member.records[0], " + ".join(record.name for record in member.records)
        vs30 = f"{first.vs30_m_per_s:.0f}" if first.vs30_m_per_s else ""
        rows.append([names, first.event, first.station, vs30, f"{member.scale:.3f}"])
    return rows


def combined_psa_g(records: Sequence[Record], periods_s: Sequence[float] | Array) -> Array:
    """The 5%-damped PSA of one record, or the square root of the sum of the squares of a pair's."""
    return np.sqrt(sum(response_spectrum(record, periods_s).psa_g ** 2 for record in records))


def required_g(target: Target, rules: Rules, periods_s: Array) -> Array:
    """What the mean spectrum has to reach."""
    if not isinstance(target, Target):
        raise InputError(f"The target must be a DesignSpectrum or a TableSpectrum, not {shown(target)}.")
    values = np.asarray(target.sa_g(periods_s), dtype=float)
    if not (np.isfinite(values) & (values > 1e-6)).all():
        raise InputError(f"The target must be above zero from {periods_s[0]:g} to {periods_s[-1]:g} s.")
    return rules.factor * values


def earthquake(record: Record) -> object:
    """One key per earthquake, however a file spells it: "KOBE 1995" is "Kobe Japan 1995".

    Aftershocks of one name and year count as one earthquake, which errs on the safe side of the rule.
    """
    event = fold(record.event)
    if not event:
        return recording(record)
    if re.match(r"\d{4}-\d\d-\d\d", event):
        return _NAMED_DATES.get(event[:10], event)
    name, year = re.match(r"(?:san|new|mt\.?|el)? ?[a-z]+", event), re.search(r"\b(19|20)\d\d\b", event)
    return f"{name[0]} {year[0]}" if name and year else event


def _band(name: str, value: object, low: float, high: float) -> tuple[float, ...]:
    band = number_list(name, value, low, high)
    if len(band) != 2 or band[0] > band[1]:
        raise InputError(f"{name} must be two numbers, the lower one first, not {shown(value)}.")
    return band
