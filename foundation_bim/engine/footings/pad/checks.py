"""The check records of a reinforced pad."""

import math
from collections.abc import Callable, Iterator
from functools import lru_cache, partial

from ....model import Calc, Check, Point, Step, say
from ....model.bars import bar_area, bar_name
from ...concrete.bar_forces import CROSSING, held_check, tie_check, worst_station
from ...concrete.mesh import Layer
from ...concrete.punching import Punch, face_check, outside_check, punching_checks
from .counted import Counting
from .detailing import PRACTICE, Anchorage, anchorage, least_spacing
from .rock import hoops, splits
from .sections import BOTTOM, Section
from .slab import Key, Slab, Steel, Strip
from .ties import Pull, crossing, layer_ends, pulls

_REQUIRED = say("Steel that the moment requires")
_SPREAD = say("The overhang is at most half the thickness, so the load spreads directly")
_THINNEST = say("least reinforced section")
_CLOSEST = say("closest bars")
_NEAR_EDGE = say("near the edge")
_BETWEEN = say("between the columns")


@lru_cache(maxsize=4096)
def _where(key: Key, place: str = "") -> str:
    axis = "xy"[key[1]]
    layer = say("bottom {axis}", axis=axis) if key[0] == BOTTOM else say("top {axis}", axis=axis)
    return say("{layer}, {place}", layer=layer, place=place) if place else layer


def slab_checks(slab: Slab, steel: Steel) -> list[Check]:
    code, analysis = slab.basis.code, slab.analysis
    counting, ties = Counting(slab), pulls(slab)

    def bending(section: Section, strip: Strip, area: float) -> Calc:
        return code.moment_capacity(area, strip.width, strip.depth)

    def shear(section: Section, strip: Strip, area: float) -> Calc:
        share = counting.at_section(section, strip)
        capacity = counting.shear_capacity(section, strip, share.ratio(area / (strip.width * strip.depth)))
        return capacity._replace(steps=(*share.steps, *capacity.steps))

    def punching_ratio(punch: Punch) -> float:
        return counting.punching_ratio(
            punch, (_steel_ratio(slab, steel, punch, 0), _steel_ratio(slab, steel, punch, 1))
        )

    checks = _section_checks("flexure", slab, steel, slab.bending, bending)
    checks += _section_checks("shear", slab, steel, slab.shear, shear)
    for axis in (1,) if slab.plan.rib else (0, 1):
        if not any(section.axis == axis for section in slab.shear):
            checks.append(outside_check("shear", _where((BOTTOM, axis)), "kN"))
    checks += punching_checks(slab.punching, punching_ratio, analysis.combinations, slab.plan.frame, code)
    for area in slab.areas:
        if not any(punch.area is area for punch in slab.punching):
            checks.append(outside_check("punching", area.where, "MPa"))
        if len(area.stems) == 1 and (
            face := face_check(
                area, slab.plan.outline, slab.mean_depth, analysis.values, analysis.points, analysis.combinations, code
            )
        ):
            checks.append(face)
    for key, layer in steel.items():
        checks += _layer_checks(slab, key, layer, ties.get(key, []))
    checks += _punching_steel(slab, steel)
    checks += _splitting_checks(slab, steel)
    least = max(code.practice.min_thickness, code.practice.min_depth + max(slab.inset(key) for key in steel))
    checks.append(Check("size", say("thickness"), "", least * 1000, slab.thickness * 1000, "mm", PRACTICE))
    return checks


def _section_checks(
    name: str, slab: Slab, steel: Steel, sections: list[Section], capacity_of: Callable[[Section, Strip, float], Calc]
) -> list[Check]:
    worst: dict[str, tuple[float, Section, Strip, Calc]] = {}
    for section in sections:
        key = section.face, section.axis
        strip = slab.section_strip(section, shear=name == "shear")
        capacity = capacity_of(section, strip, strip.steel(steel.get(key)))
        ratio = section.demand / capacity.value if capacity.value > 0 else math.inf
        where = _where(key, section.place)
        if where not in worst or not ratio <= worst[where][0] + 1e-9:
            worst[where] = ratio, section, strip, capacity
    checks = []
    for where, (_, section, strip, capacity) in worst.items():
        layer = steel.get((section.face, section.axis))
        provided = (_provided(layer, strip.steel(layer)),) if layer else ()
        steps = (*section.working(), _depth(slab, (section.face, section.axis), strip), *provided, *capacity.steps)
        unit, combination = "kN" if name == "shear" else "kN·m", slab.analysis.name(section.row)
        line = _line(slab, section)
        checks.append(
            Check(name, where, combination, section.demand, capacity.value, unit, capacity.clause, steps, (line,))
        )
    return checks


def _depth(slab: Slab, key: Key, strip: Strip) -> Step:
    cover, size, inset = slab.basis.spec.cover * 1000, slab.size(key) * 1000, slab.inset(key) * 1000
    values = {"h": strip.depth * 1000 + inset, "c": cover, "d_b": size}
    if inset - cover - size / 2 < 1e-6:
        return Step("d", "h - c - d_b/2", values, strip.depth * 1000, "mm")
    return Step(
        "d", "h - c - d_outer - d_b/2", values | {"d_outer": inset - cover - size / 2}, strip.depth * 1000, "mm"
    )


def _provided(layer: Layer, steel: float) -> Step:
    values = {"n": steel / bar_area(layer.diameter), "d_b": layer.diameter * 1000}
    return Step("A_s", "n*pi*d_b**2/4", values, steel * 1e6, "mm²", note=CROSSING)


def _line(slab: Slab, section: Section) -> tuple[Point, Point]:
    s, world = section.position, slab.plan.frame.world
    start, end = section.skew or [(s, t) if section.axis == 0 else (t, s) for t in (section.low, section.high)]
    return world(start), world(end)


def _steel_ratio(slab: Slab, steel: Steel, punch: Punch, axis: int) -> float:
    depth, layer = punch.control.perimeter.depth, steel.get((int(punch.pulled), axis))
    low, high = slab.near(punch, axis, 3 * depth)
    return layer.steel(low, high) / ((high - low) * depth) if layer else 0.0


def _punching_steel(slab: Slab, steel: Steel) -> list[Check]:
    worst: dict[str, Check] = {}
    for punch in slab.punching:
        least = slab.basis.code.punching_steel(punch.control.perimeter, abs(punch.load - punch.soil), slab.thickness)
        for axis in (0, 1) if least else ():
            assert least is not None
            key = int(punch.pulled), axis
            low, high = slab.near(punch, axis, 1.5 * slab.thickness)
            found = steel[key].steel(low, high) / (high - low) if key in steel else 0.0
            where, name = _where(key, say("near {name}", name=punch.area.where)), slab.analysis.name(punch.row)
            check = Check("min_steel", where, name, least.value * 1e6, found * 1e6, "mm²/m", least.clause, least.steps)
            if where not in worst or check.ratio > worst[where].ratio:
                worst[where] = check
    return list(worst.values())


def _splitting_checks(slab: Slab, steel: Steel) -> list[Check]:
    worst: dict[str, Check] = {}
    for split in splits(slab.analysis, slab.thickness):
        key = BOTTOM, split.axis
        if split.hooped and (found := hoops(slab.analysis, slab.thickness)):
            where, area = say("hoops along {axis}", axis="xy"[split.axis]), found.steel
        else:  # straight bars have no length to hold it in
            where, area = _where(key), steel[key].steel(split.low, split.high) if steel[key].leg else 0.0
        check = split.force.check(area, where, slab.analysis.name(split.force.row), slab.basis.code)
        worst[where] = max(worst.get(where, check), check, key=lambda each: each.ratio)
    return list(worst.values())


def _layer_checks(slab: Slab, key: Key, layer: Layer, ties: list[Pull]) -> Iterator[Check]:
    code, depth, height = slab.basis.code, slab.depth(key), slab.thickness
    where, each = _where(key), bar_area(layer.diameter)
    sections = [section for section in slab.bending if (section.face, section.axis) == key]
    whole = slab.plan.kind == "rectangle"
    by_density = sorted(layer.runs, key=lambda run: run.density(whole))
    least = partial(slab.least_steel, inset=slab.inset(key), diameter=layer.diameter)
    for name, run, rule in (
        ("min_steel", by_density[0], least),
        ("max_steel", by_density[-1], partial(code.max_steel, depth=depth, height=height)),
    ):
        if key[0] == BOTTOM or sections:  # a nominal top mesh has no minimum
            width = run.high - run.low
            limit, found = rule(width), _provided(layer, run.density(whole) * width * each)
            pair = (limit.value * 1e6, found.result) if name == "min_steel" else (found.result, limit.value * 1e6)
            yield Check(name, where, "", *pair, "mm²", limit.clause, (*limit.steps, found))

    if not whole and (crossing := [slab.strip(s, slab.inset(key), 0.0) for s in sections if not s.skew]):
        spare = slab.uncounted(key[1], layer.diameter)
        strip = min(crossing, key=lambda strip: round((strip.steel(layer) - spare) / strip.width, 9))
        limit, found = least(strip.width), _provided(layer, strip.steel(layer) - spare)
        steps = (*limit.steps, found)
        yield Check(
            "min_steel", _where(key, _THINNEST), "", limit.value * 1e6, found.result, "mm²", limit.clause, steps
        )

    strips = [slab.section_strip(section) for section in sections]
    required = [
        code.required_steel(s.demand, strip.width, strip.depth) for s, strip in zip(sections, strips, strict=True)
    ]
    stresses = [min(steel / max(strip.steel(layer), 1e-12), 1.0) for steel, strip in zip(required, strips, strict=True)]

    def widest(run_index: int) -> Check:
        run = layer.runs[run_index]
        limit = slab.widest(key, layer.diameter, slab.inset(key), run.density(True) * each, max(stresses, default=0.0))
        spacing = run.spacing if run.number > 1 else run.high - run.low
        return Check("spacing", where, "", spacing * 1000, limit.value * 1000, "mm", limit.clause, limit.steps)

    yield max(map(widest, range(len(layer.runs))), key=lambda check: check.ratio)
    closest, found_mm = least_spacing(layer.diameter, slab.basis), min(run.spacing for run in layer.runs) * 1000
    yield Check(
        "spacing", _where(key, _CLOSEST), "", closest.value * 1000, found_mm, "mm", closest.clause, closest.steps
    )
    if not sections:
        return
    if found_end := anchorage(slab, key, layer, sections, stresses):
        yield _anchorage_check(slab, key, layer, found_end)
    elif (overhang := max(section.overhang for section in sections)) and not ties:
        yield Check("anchorage", where, "", overhang * 1000, slab.edge * 500, "mm", _SPREAD)
    worst: dict[tuple[str, str], Check] = {}
    for check in (check for pull in ties for check in _tie_checks(slab, key, layer, pull)):
        if not check.ratio <= worst.setdefault((check.name, check.where), check).ratio + 1e-9:
            worst[check.name, check.where] = check
    yield from worst.values()
    if key[0] == BOTTOM and (band := slab.band(key[1], depth)):
        required = [steel / strip.scale for steel, strip in zip(required, strips, strict=True)]
        most = max(required) * 1e6
        needed, found = most * band.share.value, _provided(layer, layer.steel(band.low, band.high))
        working = (
            Step("A_s_req", "", {}, most, "mm²", note=_REQUIRED),
            *band.share.steps,
            Step("A_s_band", "k*A_s_req", {"k": band.share.value, "A_s_req": most}, needed, "mm²"),
            found,
        )
        name = slab.analysis.name(sections[required.index(max(required))].row)
        if most < math.inf:  # otherwise flexure has failed
            yield Check("band", where, name, needed, found.result, "mm²", band.share.clause, working)


def _tie_checks(slab: Slab, key: Key, layer: Layer, pull: Pull) -> Iterator[Check]:
    code, tie, section, name = slab.basis.code, pull.tie, pull.section, slab.analysis.name
    strip = slab.section_strip(section)
    lever = tie.lever(code, strip.width, strip.depth)
    if tie.beyond_bending:
        row, lines = tie.rows[int(tie.moments.argmax())], (_line(slab, section),)
        yield tie_check(tie, lever, strip.steel(layer), _where(key, section.place), name(row), code, lines)
    if lever:  # otherwise the concrete has failed
        ends = layer_ends(slab, key, layer)
        steel, lengths = crossing(slab, pull, layer, ends)
        at = worst_station(tie, steel, lengths, ends, lever, code)
        where = _where(key, section.place if section.local else _BETWEEN if tie.reactions is None else _NEAR_EDGE)
        yield held_check(tie, at, lever, float(steel[at]), float(lengths[at]), ends, where, name(tie.rows[at]), code)


def _anchorage_check(slab: Slab, key: Key, layer: Layer, found: Anchorage) -> Check:
    values = {"a": found.concrete * 1000, "c": found.cover * 1000}
    if found.credit:
        values["l_leg"] = found.credit * 1000
    available = Step("l_av", "a - c + l_leg" if found.credit else "a - c", values, found.available * 1000, "mm")
    where = _where(key, _ends(layer.diameter, bool(layer.leg)))
    needed, name = found.needed, slab.analysis.name(found.section.row)
    return Check(
        "anchorage", where, name, needed.value * 1000, available.result, "mm", needed.clause, (*needed.steps, available)
    )


@lru_cache(maxsize=64)
def _ends(diameter: float, bent: bool) -> str:
    bar = bar_name(diameter)
    return say("{bar} with bent ends", bar=bar) if bent else say("{bar} with straight ends", bar=bar)
