"""Plants with several sources, stores and loads of water, and what must hold when they share."""

from functools import partial
from random import Random

from tests.generated.properties import run

HOURS, SETTLING = 96, 6
TOLERANCE = 0.01  # of the demand, as for the step
STORES = ("tank", "tank", "packed_bed", "two_tank")


def store(kind, volume):
    if kind == "tank":
        return {"type": kind, "volume": f"{volume} m3", "limit": "95 degC", "initial_temperature": "85 degC"}
    if kind == "two_tank":
        ends = {"hot_temperature": "90 degC", "cold_temperature": "35 degC"}
        return {"type": kind, "capacity": f"{60 * volume} kWh", "height": "2 m", "heel": "0.2 m", **ends}
    return {"type": kind, "fluid": "water", "height": f"{volume} m", "diameter": "1.3 m"}


def load(random):
    kw, hot = random.choice([5, 12, 30]), random.choice([45, 60, 75])
    if random.random() < 0.2:
        return {"type": "hot_water_load", "draw": f"{150 * kw} lpd", "temperature": "50 degC"}, 2 * kw
    shift = random.choice([{}, {}, {"start": "08:00", "end": "17:30"}, {"start": "20:00", "end": "05:00"}])
    ends = {"temperature": f"{hot} degC", "return_temperature": f"{hot - random.choice([8, 15, 25])} degC"}
    return {"type": "heat_load", "fluid": "water", "rating": f"{kw} kW", "schedule": shift, **ends}, kw


def source(random, kw):
    area = kw * random.choice([0.5, 2, 6])
    if random.random() < 0.25:
        return {
            "type": "heat_pump",
            "area": f"{area} m2",
            "displacement": f"{0.7 * area} m3/h",
            "outlet_temperature": "55 degC",
        }
    return {
        "type": "collector",
        "area": f"{area} m2",
        "optical_efficiency": 0.75,
        "a1": random.choice(["1.5 W/m2K", "4 W/m2K"]),
    }


def plant_of(seed, share=1.2, layout=None, kind=None):
    """Its backups have `share` of the demand. Returns its data and its first hour."""
    random = Random(seed)
    loads = {f"load_{n}": load(random) for n in range(random.randint(1, 3))}
    total = sum(kw for _, kw in loads.values())
    parts = {name: entry for name, (entry, _) in loads.items()}
    sources = {f"sun_{n}": source(random, total) for n in range(random.randint(0 if share else 1, 2))}
    kind, volume = (
        random.choice(STORES if kind is None else [kind] * len(STORES)),
        total * random.choice([0.04, 0.1, 0.3]),
    )
    drawn = random.choice(["none", "one", "one", "series", "parallel"])
    layout = layout or drawn
    stores = {"none": [], "one": ["a"]}.get(layout, ["a", "b"])
    parts |= sources | {name: store(kind, volume / len(stores)) for name in stores}
    if kind == "tank" and layout == "series":  # the same layers in all, or the halves would be better stratified
        parts["a"]["layers"] = parts["b"]["layers"] = 5
    hubs = ["hub"] if layout in ("none", "parallel") else stores
    parts |= {"hub": {"type": "header"}} if hubs == ["hub"] else {}

    def heater(kw):
        kind = random.choice(["burner", "electric_heater"])
        return {"type": kind, "rating": f"{kw * share} kW", "outlet_temperature": random.choice(["80 degC", "88 degC"])}

    def charging(*stops):
        return " -> ".join([hubs[-1], *stops, *hubs])

    loops = [charging(name) for name in sources]
    place = random.choice(["in line", "on the hub", "two on the hub"]) if share else None
    for n in range({"on the hub": 1, "two on the hub": 2}.get(place, 0)):
        parts[f"backup_{n}"] = heater(total / (1 + place.startswith("two")))
        loops.append(charging(f"backup_{n}"))
    for name, (_, kw) in loads.items():
        stops = [name]
        if place == "in line":
            parts[f"for_{name}"], stops = heater(kw), [f"for_{name}", name]
        if random.random() < 0.15:
            parts[f"to_{name}"] = {
                "type": "pipe",
                "length": "10 m",
                "diameter": "32 mm",
                "initial_temperature": "80 degC",
            }
            stops.insert(0, f"to_{name}")
        loops.append(" -> ".join([hubs[0], *stops, *reversed(hubs)]))
    loops += [f"hub -> {name} -> hub" for name in stores] * (layout == "parallel")
    return {"components": parts, "connections": loops, "output": list(loads)}, random.randrange(360) * 24


def loads_of(folder, data, first_hour):
    hourly = run(folder, data, first_hour, HOURS).hourly[SETTLING:]
    return hourly, [(hourly[f"{name}.delivered_kw"], hourly[f"{name}.unmet_kw"]) for name in data["output"]]


def unmet_beside_an_ample_backup(folder, seed):
    """The worst load's share."""
    _, loads = loads_of(folder, *plant_of(seed))
    return max(unmet.sum() / (unmet.sum() + met.sum()) for met, unmet in loads)


def served_out_of_turn(folder, seed):
    """What later loads got in hours in which the first lacked as much, as a share of its demand.

    Hours in which the supply was too cool for it do not count, where nothing could have stored that heat for it.
    """
    data, first_hour = plant_of(seed, share=Random(seed).choice([0, 0.5, 0.8]))
    if len(data["output"]) < 2 or "for_load_0" in data["components"]:  # which have their own backups
        return 0.0
    hourly, ((met, unmet), *later) = loads_of(folder, data, first_hour)
    short = hourly.filter(regex="load_0.limited_by_(?!demand)").sum(axis=1) > 0.99
    if "a" not in data["components"]:
        short &= hourly["load_0.limited_by_temperature_h"] == 0
    return sum(own for own, _ in later).clip(upper=unmet)[short].sum() / (met.sum() + unmet.sum())


def split_against_whole(folder, seed, layout):
    """How far the sun's part of the output moves, as a share of the demand, beyond the change in the walls' loss."""
    kind, share = Random(seed).choice(STORES), Random(seed + 1).choice([0, 1.2])
    figures = []
    for own in ("one", layout):
        data, first_hour = plant_of(seed, share, own, kind)
        hourly = run(folder, data, first_hour, 2 * HOURS).hourly
        met, unmet = (hourly.filter(regex=rf"^load_.\.{key}_kw").sum().sum() for key in ("delivered", "unmet"))
        backed = hourly.filter(regex=r"^(backup|for)_.*\.out_kw").sum().sum()
        figures.append((met - backed, hourly.filter(regex=r"^[ab]\.loss_kw").sum().sum(), met + unmet))
    (whole, loss, demand), (split, more, _) = figures
    return max(abs(split - whole) - abs(more - loss), 0.0) / demand


PROPERTIES = {
    "ample backup": unmet_beside_an_ample_backup,
    "priority": served_out_of_turn,
    "halves in parallel": partial(split_against_whole, layout="parallel"),
    "halves in series": partial(split_against_whole, layout="series"),
}
