"""Refusals are true, and advice works: python -m benchmarks.refusals --count 200

For each seeded random spec, the free search is set against three that are no freer: with another seed, with a pinned
variable, and with a tighter limit. None may turn a refusal into a design, or beat it by more than 0.1 %. Each remedy
of a refusal is then pasted onto the command, and must give a design of the size that it promised.
"""

import argparse
import json
import random
import shlex
import sys
from collections.abc import Iterator, Sequence
from functools import partial
from multiprocessing import Pool
from typing import Any

import detentcad
from benchmarks.random_specs import random_spec
from benchmarks.search_reference import ranked
from detentcad.cli.options import asked_spec
from detentcad.spec import VARIABLES
from detentcad.spec.families import FAMILIES
from detentcad.spec.keys import flatten

MARGIN = 1.001
_PINS = "ball_count", "ball_diameter", "groove_angle", "hub_diameter"
_OPTIONS = "--family", "--torque", "--power", "--speed", "--bore", "--stress-limit", "--seed"


def searched(keys: dict[str, Any]) -> detentcad.Design:
    try:
        return detentcad.optimize(detentcad.Spec(**keys))
    except detentcad.InfeasibleError as error:
        return error.design


def narrower(keys: dict[str, Any], free: detentcad.Design, draw: random.Random) -> Iterator[dict[str, Any]]:
    yield {"seed": keys.get("seed", 0) + draw.randint(1, 99)}
    name = draw.choice([name for name in _PINS if f"variables.{name}" not in keys])
    step = {"ball_count": 1, "groove_angle": 0.5}.get(name, 0) * draw.choice((-1, 0, 1))
    pin = free.variables[VARIABLES[name].key] + step
    yield {f"variables.{name}": min(max(pin, VARIABLES[name].low), VARIABLES[name].high)}
    limits = {
        "limits.length": round(free.results["length_mm"] * 0.99, 1),
        "limits.outer_diameter": round(free.results["outer_diameter_mm"] * 0.99, 1),
        "limits.ball_count": max(free.variables["ball_count"] - 1, 3),
    }
    key = draw.choice(sorted(limits))
    yield {key: min(limits[key], keys.get(key) or limits[key], 24 if key.endswith("count") else 5000)}


def command_of(keys: dict[str, Any]) -> list[str]:
    """With a named option wherever there is one, since those beat `--set`."""
    words = []
    for key, value in keys.items():
        text = value if isinstance(value, str) else json.dumps(value)
        words += [f"--{key}", text] if f"--{key}" in _OPTIONS else ["--set", f"{key}={text}"]
    return words


def run_pasted(keys: dict[str, Any], together: Sequence[detentcad.Remedy]) -> detentcad.Design | None:
    words = command_of(keys) + [word for each in together for word in shlex.split(each.option)]
    pairs = list(zip(words[::2], words[1::2], strict=True))
    spec = asked_spec(None, [text for flag, text in pairs if flag == "--set"], *map(dict(pairs).get, _OPTIONS))
    try:
        return detentcad.optimize(spec)
    except detentcad.InfeasibleError:
        return None


def broken_advice(keys: dict[str, Any], error: detentcad.InfeasibleError) -> list[str]:
    found = []
    for together in error.changes:
        design, last = run_pasted(keys, together), together[-1]
        size = design and (design.results["outer_diameter_mm"], design.results["length_mm"])
        if size != (last.outer_diameter_mm, last.length_mm):
            found.append(" ".join(each.option for each in together))
    return found


def trial(index: int, advice: bool = True) -> dict[str, Any]:
    family = list(FAMILIES)[index % len(FAMILIES)]
    keys = {key: value for key, value in flatten(random_spec(family, index)).items() if value is not None}
    found: dict[str, Any] = {"index": index, "family": family, "beaten": {}, "false": [], "broken": []}
    try:
        free = detentcad.optimize(detentcad.Spec(**keys))
    except detentcad.InfeasibleError as error:
        free = error.design
        if advice:
            found |= {"remedies": len(error.changes), "broken": broken_advice(keys, error)}
    for changes in narrower(keys, free, random.Random(index)):
        try:
            other = searched(keys | changes)
        except detentcad.InputError:
            continue
        if other.ok and not free.ok:
            found["false"].append(changes)
        elif MARGIN * ranked(other) < ranked(free):
            found["beaten"][json.dumps(changes)] = round(100 * (ranked(free) / ranked(other) - 1), 2)
    return found | {"refused": not free.ok}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--no-advice", action="store_true", help="leave out the remedies, which take longest")
    options, rows = parser.parse_args(), []
    indices = range(options.first, options.first + options.count)
    with Pool() as pool:
        for row in pool.imap_unordered(partial(trial, advice=not options.no_advice), indices):
            rows.append(row)
            print(json.dumps(row), flush=True)
    worst = max((gap for row in rows for gap in row["beaten"].values()), default=0)
    refused, false, beaten, broken = (
        sum(bool(row[key]) for row in rows) for key in ("refused", "false", "beaten", "broken")
    )
    print(f"Of {len(rows)} specs, {refused} are refused, {false} falsely. {beaten} are beaten, by up to {worst} %.")
    print(f"{sum(row.get('remedies') == 0 for row in rows)} refusals have no remedy, and {broken} have one that fails.")
    sys.exit(bool(false or beaten or broken))


if __name__ == "__main__":
    main()
