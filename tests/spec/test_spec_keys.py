"""Keys, their limits and defaults, and `--set`."""

import json
import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from detentcad.errors import InputError
from detentcad.spec import Spec, load_spec, parse_assignment
from detentcad.spec.keys import KEYS
from detentcad.spec.values.readers import Number, Range

MANUAL = (Path(__file__).parents[2] / "docs" / "spec.md").read_text(encoding="utf-8")


def with_set(*assignments):
    return load_spec(None, {"torque": 40} | dict(map(parse_assignment, assignments)))


def test_a_torque_alone_is_enough():
    spec = Spec(torque="40 Nm")
    assert (spec.family, spec.torque, spec.bore, spec.variables) == ("detent", 40, None, {})


def test_the_friction_range_follows_the_friction():
    assert with_set("friction=0,12").friction_range == (0.09, 0.15)


@pytest.mark.parametrize("torque", [0.1, 5000])
def test_the_ends_of_the_torque_range_are_inside_it(torque):
    assert Spec(torque=torque).torque == torque


@pytest.mark.parametrize(
    ("assignment", "expected"),
    [
        ("groove_angle=45", 45),
        ("groove_angle=37,5", 37.5),
        ("groove_angle=[45, 45]", 45),
        ("groove_angle=[30,60]", (30, 60)),
        ("groove_angle=30-60", (30, 60)),
        ("groove_angle=30..60 deg", (30, 60)),
        ("groove_angle=30:60", (30, 60)),
        ("ball_diameter=6,35", 6.35),
        ("ball_diameter=1-1/4 in", 31.75),
        ("ball_diameter=[6,5; 8]", (6.5, 8)),
        ("ball_diameter=[1/4 in, 1/2 in]", (6.35, 12.7)),
        ("wire_diameter=2,5", 2.5),
        ("preload=1 to 2 kN", (1000, 2000)),
        ("preload=1e-1", 0.1),
    ],
)
def test_a_variable_is_pinned_or_bounded(assignment, expected):
    assert with_set(f"variables.{assignment}").variables == {assignment.partition("=")[0]: expected}


@pytest.mark.parametrize("typed", ["42CrMo4", "42crmo4", "4140", "AISI 4140", "1.7225"])
def test_a_steel_goes_by_any_of_its_names(typed):
    assert with_set(f"material={typed}").material == "42CrMo4"


@pytest.mark.parametrize(
    ("assignment", "message"),
    [
        ("torque=0", "from 0.05 to 5000 N·m"),
        ("torque=4000 lbf·ft", "5423.*from 0.05 to 5000 N·m"),
        ("torqe=40", "Did you mean torque"),
        ("shaft=20", "Did you mean bore"),
        ("variables.bal_count=8", "Did you mean variables.ball_count"),
        ("limits.zzz=1", "Use one of: contact_stress"),
        ("limits=3", "must be a table"),
        ("objective=mas", "Did you mean mass"),
        ("variables.ball_count=7.5", "whole number"),
        ("variables.ball_count=6,8", r"write \[6, 8\] for a range$"),
        ("variables.groove_angle=30,60", r"write \[30, 60\] for a range, or 30.6"),
        ("variables.groove_angle=[60, 30]", "backwards"),
        ("variables.groove_angle=[30, 45, 60]", "not a range"),
        ("variables.preload=1.500", "ambiguous"),
        ("friction_range=[0.1, 0.2]", "does not contain friction"),
        ("hardness=70", "hardness of 16MnCr5"),
        ("name=" + "x" * 81, "at most 80"),
        ("name=a\x1bb", "unprintable"),
        ("torque", "KEY=VALUE"),
        ("torque=", "KEY=VALUE"),
    ],
)
def test_a_refusal_names_the_fix(assignment, message):
    with pytest.raises(InputError, match=message):
        with_set(assignment)


def test_a_spec_survives_its_own_json():
    spec = with_set("tolerance=0.7 %", "bore=3/4 in", "limits.mass=2 lb", "variables.ball_count=[6, 12]", "name=007")
    assert Spec.from_dict(json.loads(json.dumps(spec.to_dict()))) == spec


scalars = st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=8) | st.dates()


@settings(derandomize=True, database=None, deadline=None, max_examples=300)
@given(st.sampled_from([*KEYS, "limits", "variables"]), scalars | st.lists(scalars, max_size=3))
def test_any_value_is_kept_or_refused(key, value):
    try:
        spec = Spec.from_dict({"torque": 40} | {key: value})
    except InputError as error:
        assert key.rpartition(".")[2] in str(error)
    else:
        assert Spec.from_dict(spec.to_dict()) == spec


@pytest.mark.parametrize("key", KEYS)
def test_the_manual_gives_every_key_and_its_range(key):
    table, _, name = key.rpartition(".")
    section = MANUAL.partition(f"### `[{table}]`")[2] if table else MANUAL
    row = re.search(rf"^\| `{name}` \|.*", section, re.MULTILINE)
    assert row, f"docs/spec.md has no row for {key}"
    reader = KEYS[key].read
    number = reader.end if isinstance(reader, Range) else reader
    if isinstance(number, Number) and number.high < float("inf"):
        scale = 100 if number.kind == "percent" else 1
        assert f"| {number.low * scale:.10g} to {number.high * scale:.10g}" in row[0]


def test_the_manuals_example_is_a_valid_spec(tmp_path):
    page = (Path(__file__).parents[2] / "docs" / "input.md").read_text(encoding="utf-8")
    (tmp_path / "example.toml").write_text(re.search(r"```toml\n(.*?)```", page, re.DOTALL)[1], encoding="utf-8")
    assert load_spec(tmp_path / "example.toml").torque == 40


def test_the_page_of_keys_is_up_to_date():
    from docs.spec import page

    assert page() == MANUAL, "run: python -m docs.spec"


def test_a_key_of_the_file_can_be_unset(tmp_path):
    path = tmp_path / "pinned.toml"
    path.write_text("torque = 40\nspeed = 90\n[variables]\nball_count = 8\nball_diameter = 6\n", encoding="utf-8")
    changes = "variables.ball_count=unset", "Speed=Unset", "bore=unset", "name=unset"
    spec = load_spec(path, dict(map(parse_assignment, changes)))
    assert spec == Spec(name="unset", torque=40, variables={"ball_diameter": 6})
    with pytest.raises(InputError, match="sped"):
        load_spec(path, {"sped": "unset"})
