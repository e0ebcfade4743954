"""exactvote beside its peers and its own enumerator, against the project's speed targets."""

import json
from fractions import Fraction
from pathlib import Path

import exactvote as ev
from examples.peers import PEERS
from tests.benchmarks import bodies
from tests.benchmarks.measure import call, command, duration, header, row
from tests.benchmarks.walks import in_walks, targets_header, unit

REFERENCE = Path(__file__).parents[1] / "reference"
TURNS = 4  # a shared machine changes speed within seconds, so quick calls are timed in turns
STUDY = ("study", "eu27-2007", "--digits", "1-12", "--member-quota", "0,14,15,18,20")


def ours(weights, quota, index, method="auto"):
    result = ev.power(ev.weighted_game(weights, quota), index, method=method)
    return getattr(result, index), result.swings


def optimum(method):
    best = ev.optimal_quota(ev.load("eu27-2007"), method=method)
    return best.quota, best.swings


def quicker(first, second):
    return second if second.seconds is not None and second.seconds < first.seconds else first


def against_peers(name, weights, quota, index, cap):
    """Our timing, the best agreeing peer's seconds by name, and whether the enumerator agrees."""
    own = call(ours, weights, quota, index)
    peers = {peer: call(function, weights, quota, index, cap=cap) for peer, function in PEERS.items()}
    quick = [peer for peer, timing in peers.items() if timing.seconds is not None and timing.seconds < 1]
    for _ in range(TURNS - 1 if quick else 0):
        own = quicker(own, call(ours, weights, quota, index))
        for peer in quick:
            peers[peer] = quicker(peers[peer], call(PEERS[peer], weights, quota, index, cap=cap))
    cells, times = [], {}
    for peer, timing in peers.items():
        if timing.seconds is None:
            cells.append(timing.answer)
            continue
        values = timing.answer[1]
        same = sum(values) and all(abs(a / sum(values) - b) < 1e-9 for a, b in zip(values, own.answer[0]))
        ratio = f"{timing.seconds / own.seconds:,.0f}×" if same else "another answer"
        cells.append(f"{duration(timing.seconds)}, {timing.megabytes:.0f} MB ({ratio})")
        times |= {peer: timing.seconds} if same else {}
    oracle = call(ours, weights, quota, index, "enumerate") if len(weights) <= 30 else None
    cells.append(f"{duration(oracle.seconds)} ({oracle.seconds / own.seconds:,.0f}×)" if oracle else "out of reach")
    row(name, f"{duration(own.seconds)}, {own.megabytes:.0f} MB", *cells)
    return own, times, oracle is None or oracle.answer == own.answer


def imf_matches(votes, quota, swings, shapley=None):
    """Whether the answers are the reference's, if this is the real IMF."""
    for known in json.loads((REFERENCE / "imf-2022.json").read_text()):
        if known["quota"] == quota:
            at = votes.index(known["votes"])
            close = shapley is None or abs(shapley[at] - known["shapley_shubik_to_1e9"]) < 1e-9
            if not close or (swings[at], sum(swings)) != (int(known["swings"]), int(known["total_swings"])):
                return False
    return True


def run(arguments):
    imf, un = bodies.imf_votes(arguments.imf), bodies.un_populations(arguments.un)
    college = [int(votes) for votes in ev.load("us-electoral-college-2024").column("votes")]
    eu = [int(weight * 10**7) for weight in ev.square_root_game(ev.load("eu27-2007"), digits=7).weights]
    half, most = (-(-sum(imf) * percent // 100) for percent in (50, 85))
    print(f"\nIMF: {arguments.imf or 'seeded'}; UN: {arguments.un or 'seeded'}.")
    header("library call", "exactvote", *PEERS, "enumerator")
    games = {
        "US Electoral College, Banzhaf": (college, 270, "banzhaf"),
        "US Electoral College, Shapley-Shubik": (college, 270, "shapley_shubik"),
        "EU-27 at 7 digits, one quota": (eu, 6149671, "banzhaf"),
        "IMF, Banzhaf at 50%": (imf, half, "banzhaf"),
        "IMF, Banzhaf at 85%": (imf, most, "banzhaf"),
        "weights 1 to 1,000, Banzhaf": (list(range(1, 1001)), 250251, "banzhaf"),
    }
    found = {name: against_peers(name, *game, arguments.cap) for name, game in games.items()}
    checks = [agrees for _, _, agrees in found.values()]

    targets_header()
    in_walks("six members, whole command", command("power", "eec-1958", repeats=25), 0.05)
    for name, peers, target in zip(games, (PEERS, PEERS, ["power-bdd"]), (10, 10, 100)):
        own, times, _ = found[name]
        rival = min((peer for peer in peers if peer in times), key=times.get, default=None)
        measured, met = "no peer answered", "not measured"
        if rival:
            ratio = times[rival] / own.seconds
            measured, met = f"{ratio:.1f}× {rival}", "yes" if ratio >= target else "NO"
        row(name, duration(own.seconds), f"{own.megabytes:.0f} MB", measured, f"{target}×", met)
    checks.append(
        in_walks("EU-27 unrounded optimum", call(optimum, "auto"), 1 / 60) == call(optimum, "enumerate").answer
    )
    study = command(*STUDY, repeats=1).answer
    checks.append([best["digits"] for best in study["best"]] == [7, 6, 6, 6, 2])
    in_walks("unrounded optimum of 36, whole command", command("optimize", bodies.inline(bodies.populations(36))), 2)
    for name, quota, target in (("IMF, Banzhaf at 50%", half, 0.06), ("IMF, Banzhaf at 85%", most, 0.02)):
        checks.append(imf_matches(imf, quota, in_walks(name, found[name][0], target, 500)[1]))
    at_half = ("power", bodies.inline(imf), "--quota", "50%")
    in_walks("IMF, Banzhaf at 50%, whole command", command(*at_half), 0.15, 500)
    sized = command(*at_half, "--index", "shapley_shubik", repeats=2)
    members = in_walks("IMF, Shapley-Shubik at 50%, whole command", sized, 2, 1500)["members"]
    swings, shapley = ([Fraction(member[key]) for member in members] for key in ("swings", "shapley_shubik"))
    checks += [sum(shapley) == 1, tuple(swings) == found["IMF, Banzhaf at 50%"][0].answer[1]]
    checks.append(imf_matches(imf, half, swings, shapley))
    in_walks("weights 1 to 1,000, Banzhaf", found["weights 1 to 1,000, Banzhaf"][0], 0.15)
    in_walks("UN optimum at 6 digits, whole command", command("optimize", bodies.inline(un), "--digits", "6"), 1)

    header("whole command", "time", "peak memory", "walks")
    for text in (
        "study eu27-2007 --scale 100-1000",
        "design eu27-2007 --scale 10000",
        "design eu27-2007 --scale 1000000000",
        "rounding eu27-2007 --digits 7",
        "power eu27-2007 --rule nice",
        "power us-electoral-college-2024 --index all --member-quota 26",
    ):
        timing = command(*text.split(), repeats=2)
        row(f"`{text}`", duration(timing.seconds), f"{timing.megabytes:.0f} MB", f"{timing.seconds / unit():.2g}")
    print(f"\n{sum(checks)} of {len(checks)} checks of exactvote's answers hold.")
    return all(checks)
