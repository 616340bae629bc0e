"""A change that turns a refusal into a design, and how it is typed."""

import math
import shlex
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from detentcad._runtime.jobs import silent
from detentcad.errors import InputError
from detentcad.mechanics.coils import END_COILS
from detentcad.optimize.explain import shown, value_of
from detentcad.optimize.search import search
from detentcad.spec import Spec, parse_assignment
from detentcad.spec.model import as_if_typed

_OPTIONS = {"bore": "--bore", "speed": "--speed", "family": "--family", "limits.contact_stress": "--stress-limit"}
"""These beat a `--set`, so a remedy must use them."""
_CHOICES = {"spring": 0.1, "seat": 0.1, "bearing": 0.1, "process": 1.0, "family": 1.0}
"""How large a change each choice counts as. Any other is 0.2."""


@dataclass(frozen=True)
class Remedy:
    """With the spec's `key` set to `value`, a design of this size exists. `setting` is that, as `--set` takes it."""

    key: str
    now: float | tuple[float, float] | str
    value: float | str
    unit: str
    outer_diameter_mm: float = 0.0
    length_mm: float = 0.0
    mass_kg: float = 0.0

    @property
    def setting(self) -> str:
        return f"{self.key}={shown(self.key, self.value).replace(' ', '')}"

    @property
    def option(self) -> str:
        """To paste onto the end of the command."""
        if self.key in _OPTIONS:
            return f"{_OPTIONS[self.key]} {self.setting.partition('=')[2]}"
        return f"--set {shlex.quote(self.setting)}".replace("'", '"')

    def __str__(self) -> str:
        return described([self])


def described(together: Sequence[Remedy]) -> str:
    def change(each: Remedy) -> str:
        now = f"{list(each.now)}" if isinstance(each.now, tuple) else shown(each.key, each.now) if each.now else ""
        name = each.key.removeprefix("limits.").removeprefix("variables.").replace("_", " ").replace(".", " ")
        return " ".join(filter(None, (name, now, "→", shown(each.key, each.value), each.unit)))

    last = together[-1]
    size = f" gives Ø{last.outer_diameter_mm:g} × {last.length_mm:.4g} mm, {last.mass_kg:.3g} kg" * bool(last.mass_kg)
    changes = " and ".join(filter(None, (", ".join(map(change, together[:-1])), change(last))))
    return f"{changes}{size}  ({' '.join(each.option for each in together)})"


def harshness(together: Sequence[Remedy]) -> float:
    """How far the keys move, and how large the coupling then is, as logarithms."""

    def moved(each: Remedy) -> float:
        if isinstance(each.value, str):
            return _CHOICES.get(each.key, 0.2)
        ends = each.now if isinstance(each.now, tuple) else (each.now,)
        return min((abs(math.log(abs(each.value / float(end)) + 1e-9)) for end in ends if end), default=0.5)

    return sum(map(moved, together)) + math.log(together[-1].outer_diameter_mm ** 2 * together[-1].length_mm or 1) / 3


def pasted(spec: Spec, together: Sequence[Remedy]) -> Spec:
    return as_if_typed(spec, dict(parse_assignment(each.setting) for each in together))


def confirmed(spec: Spec, together: Sequence[Remedy]) -> list[Remedy] | None:
    """With the size of the design that the user's command then finds, if it finds one."""
    try:
        design = search(pasted(spec, together), silent)
    except InputError:
        return None
    size = {key: design.results[key] for key in ("outer_diameter_mm", "length_mm", "mass_kg")}
    return [replace(each, **size) for each in together] if design.ok else None


def in_users_keys(spec: Spec, remedy: Remedy) -> Remedy | None:
    """Some things have two names, and only the one that the user wrote can be changed."""
    for each in _spellings(spec, remedy):
        try:
            pasted(spec, [each])
        except InputError:
            continue
        return each
    return None


def _spellings(spec: Spec, remedy: Remedy) -> Iterator[Remedy]:
    yield remedy
    key, now, value, unit = remedy.key, remedy.now, remedy.value, remedy.unit
    if key in ("shaft", "output_shaft"):
        yield Remedy(f"printing.{key}", now, value, unit)
    if isinstance(now, float | int) and not isinstance(value, str):
        wire = value_of(spec, "variables.wire_diameter")
        own: dict[str, dict[str, float]] = {
            "variables.wire_diameter": {"wire": 0},
            "variables.spring_diameter": {"outer_diameter": wire if isinstance(wire, float) else 0, "mean_diameter": 0},
            "variables.active_coils": {"total_coils": END_COILS, "active_coils": 0},
            "variables.free_length": {"free_length": 0},
            "variables.spring_count": {"count": 0},
        }
        for name, more in own.get(key, {}).items():
            yield Remedy(f"own_spring.{name}", round(now + more, 6), round(value + more, 6), unit)
