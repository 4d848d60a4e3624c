"""Says why a foundation was chosen, with the figures that decided."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import reduce

from ..model import Alternative, say
from .candidates import Candidates
from .edge import EdgeColumn
from .foundation_plan import Footing
from .options import Option
from .pads import listed


def joined(sentences: Iterable[str]) -> str:
    return reduce(lambda first, second: say("{first} {second}", first=first, second=second), sentences)


def reason(
    footing: Footing, parts: Sequence[Option], gave_way: Mapping[Option, list[str]], candidates: Candidates
) -> str:
    """A strap's anchor is spoken of only if it is more than an isolated footing."""
    said = []
    for part in parts:
        if part in gave_way and part.kind == "isolated":
            said += [] if len(parts) > 1 else [_reshaped_pad(footing, gave_way[part])]
        elif part.kind != "isolated" or len(parts) == 1:
            said += _sentences(part, candidates)
            said += [say("It is shaped to clear {names}.", names=listed(gave_way[part]))] if part in gave_way else []
    return joined(said)


def situation(edge: EdgeColumn) -> str:
    if not edge.at_a_line:
        return say("{name} has no room for the isolated footing that its loads need", name=edge.name)
    return say(
        "{name} is {distance:m} from the boundary and needs {half:m}",
        name=edge.name,
        distance=edge.distance,
        half=edge.side / 2,
    )


def described(options: Sequence[Option]) -> str:
    """Such as "a strap from C1 to C2"."""
    found = [_described(option) for option in options if option.kind != "isolated"][:4]
    if pads := [option.members[0] for option in options if option.kind == "isolated"]:
        found.append(say("isolated under {names}", names=listed(pads)))
    return reduce(lambda first, second: say("{first} and {second}", first=first, second=second), found)


def _described(option: Option) -> str:
    names = listed(option.members)
    if len(option.partners) > 1:
        return say("two straps from {names}, to {partners}", names=names, partners=listed(option.partners))
    if option.partners:
        return say("a strap from {names} to {partners}", names=names, partners=listed(option.partners))
    if option.kind == "combined":
        return say("a combined footing under {names}", names=names)
    if option.kind == "raft":
        return say("a raft under {names}", names=names)
    if option.kind == "ballasted":
        return say("a pad with ballast under {names}", names=names)
    return say("an eccentric pad under {names}", names=names)


def with_alternative(reason: str, other: Alternative | None, currency: str) -> str:
    if other is None:
        return reason
    figures = {"choice": other.choice, "cost": other.cost, "own": other.chosen_cost, "currency": currency}
    said = [reason, say("Next best: {choice}, about {cost:,.0f} {currency} against {own:,.0f}.", **figures)]
    if other.cost < other.chosen_cost and other.against_rule:
        said.append(say("The customary rule comes before the price."))
    elif other.cost < other.chosen_cost and other.estimated:
        said.append(say("That is an estimate; it was not designed."))
    return joined(said)


def _reshaped_pad(footing: Footing, others: Sequence[str]) -> str:
    return say(
        "{name} needs {needs:m²} of soil; shaped to clear the footing of {others}, it stays isolated.",
        name=footing.members[0],
        needs=footing.offer.figures["needs"],
        others=listed(others),
    )


def _sentences(option: Option, candidates: Candidates) -> Iterator[str]:
    name, footing = option.members[0], option.footing
    if option.kind == "isolated" and name in candidates.overlaps:
        assert footing
        others = [
            each.members[0] for each in candidates.overlaps[name] if each is not footing and each.clashes(footing)
        ]
        yield say(
            "{name} needs {needs:m²} of soil. Its footing stays as it is, and {others} must give way; isolated.",
            name=name, needs=footing.offer.figures["needs"], others=listed(others),
        )  # fmt: skip
    elif option.kind == "isolated":
        assert footing
        yield footing.reason
    elif option.kind == "strap":
        yield _strap(candidates.edges[name], option.partners, candidates)
    elif option.kind in ("combined", "raft"):
        yield from _shared(option, candidates)
    elif option.kind == "ballasted":
        assert footing
        yield say(
            "{name} is lifted, and no pad of the usual thickness holds it down; isolated, {value:mm} thick as ballast.",
            name=name,
            value=footing.offer.figures["thickness"] * 1000,
        )
    else:
        yield say("{situation}; an eccentric pad passes every check.", situation=situation(candidates.edges[name]))


def _strap(edge: EdgeColumn, partners: Sequence[str], candidates: Candidates) -> str:
    where, trial = situation(edge), candidates.trials.get((edge.name, partners[0]))
    if len(partners) > 1:
        return say("{situation}; two straps, to {partners}.", situation=where, partners=listed(partners))
    if trial is None:
        return say("{situation}; a strap to {partner}.", situation=where, partner=partners[0])
    figures = {"situation": where, "partner": trial.partner, "gap": max(trial.gap, 0.0), "needed": trial.needed}
    if trial.holds:
        return say(
            "{situation}; a strap to {partner} leaves a gap of {gap:m} where {needed:m} is needed; strap.", **figures
        )
    if rivals := candidates.rivals.get(edge.name):
        why = say("{names} would be combined with the same column, so price decides", names=listed(rivals))
    else:
        why = say("the customary choice fails or does not fit, so price decides")
    return say(
        "{situation}; a strap to {partner} leaves a gap of {gap:m} where {needed:m} is needed, but {why}; strap.",
        why=why,
        **figures,
    )


def _shared(option: Option, candidates: Candidates) -> Iterator[str]:
    assert option.footing
    members, raft = option.members, option.kind == "raft"
    tapered = not raft and option.footing.offer.figures["tapered"]
    kind = say("a local raft") if raft else say("combined, as a trapezoid") if tapered else say("combined")
    edges = [candidates.edges[name] for name in members if name in candidates.edges]
    pads = [pad for name in members if name in candidates.overlaps and (pad := candidates.pads[name].footing)]
    pairs = [(a, b) for index, a in enumerate(pads) for b in pads[:index] if a.clashes(b)]
    names = listed(sorted({each.members[0] for pair in pairs for each in pair}))
    shared = sum(a.footprint.intersection(b.footprint).area for a, b in pairs)
    if shared >= 0.005:
        yield say("The footings of {names} would overlap by {area:m²}; {kind}.", names=names, area=shared, kind=kind)
    elif pairs:
        gap = candidates.plan.gap * 1000
        yield say("The footings of {names} would come nearer than {gap:mm}; {kind}.", names=names, gap=gap, kind=kind)
    elif not edges:
        yield say(
            "The footings of {names} do not fit among their neighbours; {kind}.", names=listed(members), kind=kind
        )
    for edge in edges[:3]:
        trial = candidates.trials.get((edge.name, edge.partners[0])) if edge.partners else None
        if trial and not trial.holds and not raft:
            yield say(
                "{situation}; a strap to {partner} leaves a gap of {gap:m} where {needed:m} is needed; {kind}.",
                situation=situation(edge), kind=kind, partner=trial.partner, gap=max(trial.gap, 0.0),
                needed=trial.needed,
            )  # fmt: skip
        else:
            others = listed([name for name in members if name != edge.name])
            yield say("{situation}; it joins {others}; {kind}.", situation=situation(edge), others=others, kind=kind)
