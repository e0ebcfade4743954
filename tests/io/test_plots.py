import pytest

import exactvote as ev

EXAMPLE = ev.load("kurth-example-1")


def test_a_curve_is_a_step_function_with_the_optimum_marked():
    axes = ev.plot(ev.quota_curve(EXAMPLE, start=0.5)).axes[0]
    values, edges, _ = axes.patches[0].get_data()
    assert list(edges[:4]) == [0.5, 0.5494, 0.5495, 0.6508]
    assert list(values[:2]) == pytest.approx([0.061580, 0.031053], abs=1e-6)
    assert list(axes.lines[0].get_xydata()[0]) == pytest.approx([0.54945, 0.031053], abs=1e-6)


def test_a_zoom_deeper_than_floats_keeps_its_steps_apart():
    populations = [10**40 + k for k in (0, 1, 3, 7)]
    curve = ev.quota_curve(populations, start="0.4" + "9" * 37, stop="0.5" + "0" * 36 + "1")
    _, edges, _ = ev.plot(curve).axes[0].patches[0].get_data()
    assert len(set(edges)) == len(edges) == 8


def test_a_study_shows_levels_and_baselines():
    levels, baseline, *_ = ev.plot(ev.rounding_study(EXAMPLE, digits=[3, 4])).axes[0].lines
    assert list(levels.get_ydata()) == pytest.approx([0.061200, 0.031053], abs=1e-6)
    assert baseline.get_ydata()[0] == pytest.approx(0.031053, abs=1e-6)


def test_several_rules_by_member(eu):
    axes = ev.plot({name: ev.power(ev.rule_game(eu, name)) for name in ("nice", "lisbon")}).axes[0]
    assert [label.get_text() for label in axes.get_yticklabels()] == list(eu.names)
    assert axes.lines[0].get_marker() != axes.lines[1].get_marker()


@pytest.mark.parametrize(("suffix", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")])
def test_files_with_names_that_look_like_mathematics(tmp_path, suffix, start):
    ev.plot(ev.power(ev.weighted_game({r"$\nosuch{$": 2, "_b": 1})), path := tmp_path / f"figure.{suffix}")
    assert path.read_bytes().startswith(start)


def test_a_ratio_too_large_to_draw_is_refused():
    with pytest.raises(ev.LimitError, match="cannot be drawn"):
        ev.plot(ev.power(ev.square_root_game([10**1000, 1], member_quota=2)))
