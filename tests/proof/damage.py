"""Ways to damage a sound design in results.json.

Each changes one foundation in place. It returns None where it does not apply, and otherwise whether the damage is
known to be harmful. That is judged apart from the checker: either the damage breaks a rule outright, or the product's
own record of the check that it weakens, scaled by hand, comes to more than `HARMFUL`. Other damage may only use up
reserve.
"""

from copy import deepcopy

import numpy as np

from tests.checker import faults

HARMFUL = 1.15
DAMAGE = {}


def damage(function):
    DAMAGE[function.__name__.replace("_", " ")] = function
    return function


def trials(results, index, kinds=DAMAGE):
    """(kind, harmful, faults) for each damage that applies to one sound foundation or tie beam."""
    for kind in kinds:
        spoiled = deepcopy({key: results[key] for key in ("settings", "materials", "soil", "columns", "walls")})
        every = [f | {"status": "not checked"} for f in (*results["foundations"], *results["tie_beams"])]
        every[index] = deepcopy(every[index] | {"status": "pass", "checks": None}) | {"checks": every[index]["checks"]}
        count = len(results["foundations"])
        spoiled = results | spoiled | {"status": "fail", "foundations": every[:count], "tie_beams": every[count:]}
        harmful = DAMAGE[kind](spoiled, every[index])
        if harmful is not None:
            yield kind, bool(harmful), faults(spoiled, clashes=False)  # a clash is no proof that the harm was seen


def _ratio(foundation, *names, where=""):
    checks = (c for c in foundation["checks"] if c["name"] in names and where in c["where"] and not c["column"])
    return max((check["ratio"] for check in checks), default=0)


def _sets(foundation, host, role):
    return [bars for bars in foundation["bars"] if bars["host"].startswith(host) and bars["role"] == role]


def _host_ratio(foundation, host, role, *names):
    """A strap footing's records name the part that they are about."""
    part = {"pad": "pad of", "strap": "strap "}[host] if foundation["type"] == "strap" else ""
    checks = [check for check in foundation["checks"] if check["where"].startswith(part)]
    return _ratio({"checks": checks}, *names, where="" if foundation["type"] == "strip" and role == "bottom" else role)


def _members(results, foundation):
    return [
        m for m in (*results["columns"], *results["walls"]) if m["name"] in foundation["columns"] + foundation["walls"]
    ]


def _move(sets, change):
    for bars in sets:
        bars["path"] = [change(np.array(point)).tolist() for point in bars["path"]]


def _thinner(foundation, host, role, share):
    sets = _sets(foundation, host, role)
    for bars in sets:
        bars["diameter_mm"] *= share
    return _host_ratio(foundation, host, role, "flexure") / share**2 > HARMFUL if sets else None


def _level_run(bars):
    runs = np.diff(bars["path"], axis=0)
    main = int(np.argmax(np.linalg.norm(runs, axis=1) * (np.abs(runs[:, 2]) < 1e-6)))
    return np.array(bars["path"][main : main + 2])


def _straighten(sets, cut=0.0):
    """Drops the legs, and the share `cut` of the length at each end."""
    for bars in sets:
        start, end = _level_run(bars)
        bars["path"] = [(start + cut * (end - start)).tolist(), (end - cut * (end - start)).tolist()]


@damage
def thin_the_bottom_bars(results, foundation):
    return _thinner(foundation, "pad", "bottom", 0.8)


@damage
def thin_the_top_bars(results, foundation):
    return _thinner(foundation, "pad", "top", 0.7)


@damage
def leave_out_every_other_bar(results, foundation):
    sets = [bars for bars in _sets(foundation, "pad", "bottom") if bars["count"] > 3]
    for bars in sets:
        bars.update(count=(bars["count"] + 1) // 2, step=[2 * s for s in bars["step"]], spacing=2 * bars["spacing"])
    whole = len(sets) == len(_sets(foundation, "pad", "bottom"))
    return whole and _host_ratio(foundation, "pad", "bottom", "flexure") * 1.7 > HARMFUL if sets else None


@damage
def leave_out_the_top_mesh(results, foundation):
    sets = _sets(foundation, "pad", "top")
    foundation["bars"] = [bars for bars in foundation["bars"] if bars not in sets]
    return _host_ratio(foundation, "pad", "top", "flexure") > 0.25 if sets else None


@damage
def raise_the_bottom_bars(results, foundation):
    sets = _sets(foundation, "pad", "bottom")
    for bars in sets:
        pad = foundation["pads"][int(bars["host"][4:])]
        rise, level = 0.3 * (pad["thickness"] - 0.1), _level_run(bars)[0, 2]
        bars["path"] = [(x, y, max(z, level + rise + (z - level) / 100)) for x, y, z in bars["path"]]
    return _host_ratio(foundation, "pad", "bottom", "flexure") / 0.7 > HARMFUL if sets else None


@damage
def shorten_the_bottom_bars(results, foundation):
    """By a quarter at each end."""
    sets = _sets(foundation, "pad", "bottom")
    _straighten(sets, 0.25)
    return _host_ratio(foundation, "pad", "bottom", "flexure") > 0.5 if sets else None


@damage
def drop_the_legs_of_a_pads_bars(results, foundation):
    """Some codes have them bent whatever the need, so no record tells."""
    sets = [bars for role in ("bottom", "top") for bars in _sets(foundation, "pad", role) if len(bars["path"]) > 2]
    _straighten(sets)
    return False if sets else None


@damage
def thin_a_pad(results, foundation):
    """By a quarter, with its bars squeezed into it."""
    if foundation["straps"] or foundation["pads"][0]["top_outline"]:
        return None
    pad = foundation["pads"][0]
    loss, low = pad["thickness"] / 4, pad["bottom"] + 0.13
    pad["thickness"] -= loss
    for neck in foundation["necks"]:
        neck["bottom"] -= loss
    named = {neck["member"] for neck in foundation["necks"]}
    if named != {*foundation["columns"], *foundation["walls"]}:
        return None
    sets = [bars for bars in foundation["bars"] if bars["host"].startswith("pad")]
    _move(sets, lambda point: np.array([*point[:2], max(point[2] - loss, min(point[2], low))]))
    return _ratio(foundation, "flexure", "shear", "punching") / 0.78 > HARMFUL


@damage
def shrink_a_pad(results, foundation):
    """By a tenth each way, with its bars."""
    if foundation["type"] != "isolated" or results["boundary"]:
        return None
    pad = foundation["pads"][0]
    centre = np.mean(pad["outline"], axis=0)
    for key in ("outline", "plain_outline"):
        pad[key] = pad[key] and (centre + 0.9 * (np.array(pad[key]) - centre)).tolist()
    for bars in foundation["bars"]:
        if bars["host"].startswith("pad"):
            _move([bars], lambda point: np.array([*(centre + 0.88 * (point[:2] - centre)), point[2]]))
            bars["step"] = [0.88 * bars["step"][0], 0.88 * bars["step"][1], bars["step"][2]]
    return _ratio(foundation, "bearing") / 0.82 > HARMFUL


@damage
def lose_cover(results, foundation):
    host = "pad" if foundation["pads"] else "strap"
    _move([b for b in foundation["bars"] if b["host"].startswith(host)], lambda point: point - (0, 0, 0.015))
    return True


@damage
def cut_the_laps(results, foundation):
    """To 150 mm."""
    done = None
    for host in ("pad", "strap"):
        sets = [bars for role in ("bottom", "top") for bars in _sets(foundation, host, role)]
        for first, second in zip(sets, sets[1:], strict=False):
            (a, b), (c, d) = _level_run(first), _level_run(second)
            along = (b - a) / np.linalg.norm(b - a)
            lapped = np.linalg.norm(np.cross(c - a, along)) < 0.04 and 0.2 < (b - c) @ along < (d - c) @ along
            if lapped and first["group"] == second["group"] and first["path"][-1] == b.tolist():
                first["path"][-1], done = (b - ((b - c) @ along - 0.15) * along).tolist(), True
    return done


@damage
def thin_a_beams_top_bars(results, foundation):
    harmful = _thinner(foundation, "strap", "top", 0.8)
    return harmful and foundation["type"] == "strap"  # a tie's top bars are for a fixity that it may not have


@damage
def thin_a_beams_bottom_bars(results, foundation):
    harmful = _thinner(foundation, "strap", "bottom", 0.7)
    return harmful and foundation["type"] == "tie"  # over a pad, the pad's own bars help a strap's


@damage
def drop_the_legs_of_a_beams_bars(results, foundation):
    sets = [bars for role in ("bottom", "top") for bars in _sets(foundation, "strap", role) if len(bars["path"]) > 2]
    _straighten(sets)
    return False if sets else None


@damage
def stop_a_straps_bars_at_the_column(results, foundation):
    if foundation["type"] != "strap":
        return None
    for bars in _sets(foundation, "strap", "top"):
        start, end = _level_run(bars)
        beam = foundation["straps"][int(bars["host"][6:])]
        along = np.array([*np.subtract(beam["end"], beam["start"]), 0])
        along /= np.linalg.norm(along)
        near = (start[:2] - beam["start"]) @ along[:2] < 0.6
        bars["path"] = [(start + 0.55 * near * along).tolist(), end.tolist()]
    return True


@damage
def leave_out_every_other_stirrup(results, foundation):
    sets = _sets(foundation, "strap", "stirrup")
    for bars in sets:
        bars.update(count=(bars["count"] + 1) // 2, step=[2 * s for s in bars["step"]])
    return _ratio(foundation, "spacing", where="stirrups") * 2 > HARMFUL if sets else None


@damage
def thin_the_stirrups(results, foundation):
    sets = _sets(foundation, "strap", "stirrup")
    for bars in sets:
        bars["diameter_mm"] *= 0.6
    return _host_ratio(foundation, "strap", "", "shear") > 0.85 if sets else None


@damage
def narrow_a_strap(results, foundation):
    """To 200 mm."""
    if foundation["type"] != "strap":
        return None
    for beam in foundation["straps"]:
        beam.update(width=0.2, outline=None)
    return True


def _starters(foundation):
    return [bars for bars in _sets(foundation, "column", "starter") if bars["host"][7:] in foundation["columns"]]


@damage
def thin_the_starters(results, foundation):
    for bars in _starters(foundation):
        bars["diameter_mm"] *= 0.8
    return True if _starters(foundation) else None


@damage
def lift_the_starters(results, foundation):
    """Until 80 mm of them is in the footing."""
    if foundation["straps"] or not _starters(foundation):
        return None
    level = foundation["pads"][0]["bottom"] + foundation["pads"][0]["thickness"] - 0.08
    _move(_starters(foundation), lambda point: np.array([*point[:2], max(point[2], level)]))
    return True  # no code takes less than 8Ø


@damage
def drop_the_starters_feet(results, foundation):
    for bars in _starters(foundation):
        bars["path"] = bars["path"][:2]
    return False if _starters(foundation) else None


@damage
def cut_the_starters_lap(results, foundation):
    """To 150 mm."""
    bases = {f"column:{c['name']}": c["z"] for c in results["columns"] if c["material"] == "concrete"}
    sets = [bars for bars in _starters(foundation) if bars["host"] in bases]
    for bars in sets:
        bars["path"] = [(x, y, min(z, bases[bars["host"]] + 0.15)) for x, y, z in bars["path"]]
    return True if sets else None


@damage
def thin_the_plain_base(results, foundation):
    """To 200 mm, with the same projection."""
    pads = [pad for pad in foundation["pads"] if pad["plain_thickness"] > 0.29]
    share = 0.2 / max((pad["plain_thickness"] for pad in pads), default=1)
    for pad in pads:
        pad["plain_thickness"] = 0.2
    results["soil"]["depth_m"] -= 0.3  # so that it is not caught as too shallow
    return _ratio(foundation, "plain_base") / share**2 > HARMFUL if pads else None


def _lift(results, foundation, rise):
    for part in (*foundation["pads"], *foundation["straps"], *foundation["necks"]):
        part["bottom"] += rise
    for neck in foundation["necks"]:
        neck["top"] += rise
    for member in _members(results, foundation):
        member["z"] += rise
    _move(foundation["bars"], lambda point: point + (0, 0, rise))


@damage
def raise_a_footing(results, foundation):
    """To 200 mm above the depth that the soil report asks for."""
    if not foundation["pads"]:
        return None
    results["soil"]["ground_m"], pad = foundation["ground"], foundation["pads"][0]
    _lift(
        results,
        foundation,
        foundation["ground"] - results["soil"]["depth_m"] + 0.2 - pad["bottom"] + pad["plain_thickness"],
    )
    return True


@damage
def sink_the_neighbours(results, foundation):
    """By 2.5 m, which is too much for any within 4 m."""
    others = [f for f in results["foundations"] if f is not foundation]
    if not foundation["pads"] or not others:
        return None
    own, harmful = foundation["pads"][0], False
    for other in others:
        other["pads"] = [pad | {"bottom": own["bottom"] - 2.5} for pad in other["pads"]]
        for pad in other["pads"]:
            harmful |= np.linalg.norm(np.array(pad["outline"])[:, None] - own["outline"], axis=2).min() < 4
    return harmful


@damage
def weaken_the_concrete(results, foundation):
    """By half, under columns that keep theirs."""
    materials = results["materials"]
    materials["column_concrete_mpa"] = materials["column_concrete_mpa"] or materials["concrete_mpa"]
    materials["concrete_mpa"] /= 2
    return (
        bool(foundation["pads"])
        and not foundation["straps"]
        and _ratio(foundation, "shear", "punching") * 1.26 > HARMFUL
    )


@damage
def weaken_the_steel(results, foundation):
    results["materials"]["steel_mpa"] *= 0.7
    return _ratio(foundation, "flexure") / 0.72 > HARMFUL


@damage
def weaken_the_soil(results, foundation):
    results["soil"]["bearing_kpa"] *= 0.8
    return _ratio(foundation, "bearing") / 0.8 > HARMFUL if foundation["pads"] else None


@damage
def halve_the_friction(results, foundation):
    results["soil"]["friction"] /= 2
    return _ratio(foundation, "sliding") * 2 > HARMFUL if _ratio(foundation, "sliding") else None


@damage
def flood_the_site(results, foundation):
    """Water takes about half the weight of the footing and its fill."""
    if results["soil"]["water_depth_m"] is not None or not _ratio(foundation, "uplift"):
        return None
    results["soil"]["water_depth_m"] = 0
    return False


@damage
def forget_a_third_of_the_load(results, foundation):
    for member in _members(results, foundation):
        for load in member["loads"].values():
            load.update({key: 1.5 * value for key, value in load.items()})
    return _ratio(foundation, "bearing") * 1.4 > HARMFUL


@damage
def forget_half_the_wind(results, foundation):
    loads = [load for m in _members(results, foundation) for case, load in m["loads"].items() if case[0] in "WE"]
    for load in loads:
        load.update({key: 2 * value for key, value in load.items()})
    return _ratio(foundation, "sliding", "uplift") > 0.8 if loads and foundation["pads"] else None


@damage
def flip_the_moments(results, foundation):
    loads = [member["loads"]["D"] for member in _members(results, foundation)]
    for load in loads:
        load.update(mx=-load["mx"], my=-load["my"])
    return False if foundation["pads"] and any(load["mx"] or load["my"] for load in loads) else None
