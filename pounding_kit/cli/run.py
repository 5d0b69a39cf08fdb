"""`pounding-kit run`: one analysis of a scenario file."""

import argparse
from typing import Any

from ..files import refuse_overwrite, write_text
from ..model import load_scenario
from ..motions.record import shaking_notes
from ..solver import Result, simulate
from ..solver.export import histories_csv
from .output import Commands, add_json_option, print_json, print_notes, print_table


def register(commands: Commands) -> None:
    parser = commands.add_parser("run", help="analyse one scenario file")
    parser.add_argument("scenario", metavar="SCENARIO", help="a scenario file (TOML)")
    parser.add_argument("--no-contact", action="store_true", help="let the buildings pass through each other")
    parser.add_argument("--step", type=float, metavar="S", help="force one time step, in seconds")
    parser.add_argument("--csv", metavar="FILE", help="also write the histories to a CSV file")
    add_json_option(parser)
    parser.set_defaults(handler=_run)


def _run(args: argparse.Namespace) -> None:
    scenario = load_scenario(args.scenario)
    if args.csv:
        refuse_overwrite(args.csv)
    result = simulate(scenario, contact=not args.no_contact, step_s=args.step, histories=bool(args.csv))
    touched = any(joint.peak_force_kN for joint in result.joints)
    apart = simulate(scenario, contact=False, step_s=args.step, histories=False) if touched else result
    notes = [*shaking_notes(scenario.record), *result.notes]
    if apart.collapsed and apart.joints:
        notes.append("Without contact a building collapses, so the required gap holds only up to then.")
    if args.csv:
        write_text(args.csv, histories_csv(result))
    print_notes(notes)
    summary = _summary(result, apart) | {"notes": notes}
    if args.json:
        print_json(summary)
    else:
        _print_summary(summary)


def _summary(result: Result, apart: Result) -> dict[str, Any]:
    keys = "period_s peak_roof_mm peak_story_drift_mm peak_drift_ratio peak_damper_force_kN collapsed"
    keys += " collapse_time_s"
    return {
        "record": result.scenario.record.name,
        "buildings": [
            {"name": building.title} | {key: getattr(peaks, key) for key in keys.split()}
            for building, peaks in zip(result.scenario.buildings, result.buildings, strict=True)
        ],
        "joints": [
            {
                "required_gap_mm": free.peak_closure_mm,
                "peak_closure_mm": joint.peak_closure_mm,
                "peak_force_kN": joint.peak_force_kN,
                "impacts": joint.impact_count,
                "peak_damper_force_kN": joint.peak_damper_force_kN,
            }
            for joint, free in zip(result.joints, apart.joints, strict=True)
        ],
        "energy_error": result.energy.error,
    }


def _print_summary(summary: dict[str, Any]) -> None:
    print_table(
        ["Building", "Period (s)", "Roof (mm)", "Story drift (mm)", "Drift", "Damper (kN)", "Collapsed"],
        [
            [
                f"{index} {row['name']}",
                f"{row['period_s']:.3f}",
                f"{row['peak_roof_mm']:.1f}",
                f"{row['peak_story_drift_mm']:.1f}",
                f"{row['peak_drift_ratio']:.2%}",
                f"{row['peak_damper_force_kN']:.0f}",
                f"at {row['collapse_time_s']:.2f} s" if row["collapsed"] else "no",
            ]
            for index, row in enumerate(summary["buildings"], 1)
        ],
    )
    if summary["joints"]:
        print()
        print_table(
            ["Joint", "Required gap (mm)", "Peak closure (mm)", "Impacts", "Peak force (kN)"],
            [
                [
                    f"{index}-{index + 1}",
                    f"{row['required_gap_mm']:.1f}",
                    f"{row['peak_closure_mm']:.1f}",
                    row["impacts"],
                    f"{row['peak_force_kN']:.0f}",
                ]
                for index, row in enumerate(summary["joints"], 1)
            ],
        )
    print(f"\nEnergy error: {summary['energy_error']:.3%} of the peak input")
