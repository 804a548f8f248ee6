import math
from datetime import UTC, datetime

import numpy as np
import pytest

from plantsim.components.solar.heliostat_field import HeliostatField
from plantsim.engine.ports import Aperture, Link
from plantsim.engine.site import Site
from plantsim.engine.steps import Steps
from plantsim.engine.terms import Kind
from plantsim.errors import InputError
from plantsim.weather import Weather

ROUND = Aperture("circle", 0.9, 0.9)
FIELD = {"tower_height": "18 m", "layout": {"count": 50}}


def weather(latitude=35.0, days=2, month=3, wind=2.0, dni=900.0):
    """DNI stays on through the night, as a faulty file may have it."""
    ones = np.ones(24 * days)
    series = {"dni": dni, "ghi": 0, "dhi": 0, "temperature": 300, "wind_speed": wind, "pressure": 1e5}
    series = {name: value * ones for name, value in series.items()}
    return Weather(**series, latitude=latitude, longitude=0, start=datetime(2025, month, 20, tzinfo=UTC))


def started(sky=None, aperture=ROUND, **changes):
    field = HeliostatField("field", HeliostatField.Parameters.model_validate(FIELD | changes))
    field.site = Site(sky or weather())
    field.links["light"].append(Link("light", field, None))
    field.link("light").aperture = aperture
    field.start()
    return field


def run(field, taken=1.0, available=True):
    """The field's terms in each interval, under a receiver that takes a share of what is offered."""
    site, offered = field.site, []
    field.available = available
    index = np.arange(len(site.weather), dtype=float)
    for i in range(len(index)):
        site.enter(i)
        field.begin()
        offered.append(field.link("light").offered)
    power = taken * np.array(offered)
    columns = {(site, "now"): 3600 * index, (site, "index"): index, (site, "duration"): 0 * index + 3600}
    columns |= {(field.link("light"), "power"): power, (field, "available"): 0 * index + available}
    return field.derive(Steps(site, columns)) | {"power": power}


def listed(tmp_path, text):
    (tmp_path / "field.csv").write_text(text)
    return {"layout": None, "positions": str(tmp_path / "field.csv")}


def test_the_books_close_and_every_loss_occurs():
    terms = run(started(layout={"count": 50, "spacing": "first_ring"}), taken=0.75)
    losses = np.array([terms[term.name] for term in HeliostatField.derived if term.kind is Kind.LOSS])
    assert terms["sunlight"] == pytest.approx(900 * 312.5)
    assert terms["power"] + losses.sum(axis=0) == pytest.approx(terms["sunlight"], rel=1e-12)
    assert losses.min() > -1e-6
    assert (losses.max(axis=1) > 100).all()
    assert terms["defocus"] == pytest.approx(terms["power"] / 3)


def test_one_mirror_by_hand(tmp_path):
    """Cosine of the half angle, reflectivity, dust since the last wash, and the air over 50 m."""
    sky, dust = weather(days=3), {"soiling_rate": "10 % / day", "wash_interval": "2 day"}
    field = started(sky, Aperture("rectangle", 9, 9), **dust, **listed(tmp_path, "x,y,z\n0,40,-12\n"))
    power = run(field)["power"]
    for hour in (9, 12, 38, 60):
        zenith, azimuth = sky.sun.zenith[hour], sky.sun.azimuth[hour]
        cosine = math.sqrt((1 - 0.8 * math.sin(zenith) * math.cos(azimuth) + 0.6 * math.cos(zenith)) / 2)
        clean = math.exp(-0.1 * ((hour + 0.5) % 48) / 24)
        assert power[hour] == pytest.approx(900 * 6.25 * cosine * 0.88 * clean * 0.98738, rel=0.004)


def test_stowed_in_wind_under_a_low_sun_and_in_an_outage():
    wind = np.where(np.arange(48) == 12, 16.0, 2.0)
    field = started(weather(wind=wind))
    stowed = (wind > 15) | (field.site.weather.sun.zenith > math.radians(82))
    terms = run(field)
    assert ((terms["power"] == 0) == stowed).all()
    assert terms["stow"] == pytest.approx(terms["sunlight"] * stowed)
    assert terms["tracking"] == pytest.approx(2 * 312.5 * ~stowed)
    out = run(field, available=False)
    assert {name for name, values in out.items() if values.any()} == {"sunlight", "stow"}


def test_a_southern_field_does_as_well_as_its_northern_twin():
    """At their solstices. The clock differs from solar time, so a stow angle would cut unlike hours."""
    north = started(weather(35, month=6), minimum_elevation="0 deg")
    south = started(weather(-35, month=12), minimum_elevation="0 deg")
    assert (south.positions[:, 1] < 0).all()
    assert run(south)["power"].sum() == pytest.approx(run(north)["power"].sum(), rel=0.005)


def test_polar_night_and_no_sunshine():
    for sky in (weather(85, month=12), weather(dni=0.0)):
        field = started(sky)
        assert not run(field)["power"].any()
        assert not field.mirror_efficiencies().any()


def test_mirror_efficiencies_average_to_the_fields():
    field = started()
    terms, efficiencies = run(field), field.mirror_efficiencies()
    assert efficiencies.mean() == pytest.approx(terms["power"].sum() / terms["sunlight"].sum(), rel=1e-6)
    assert efficiencies[0] > efficiencies[-1]


def test_the_aperture_faces_the_field_unless_told_otherwise(tmp_path):
    east = listed(tmp_path, "x,y,z\n18,5,0\n18,-5,0\n")
    target = started(**east).table.optics.geometry.target
    assert (target.azimuth, target.tilt) == pytest.approx((math.pi / 2, math.pi / 4))
    north = Aperture("circle", 1, 1, 0.0, 0.0)
    assert "1 of 2 mirrors stand behind" in started(aperture=north, **east).site.messages()[0]
    with pytest.raises(InputError, match="faces away"):
        started(aperture=Aperture("circle", 1, 1, math.pi, 0.0))


def test_a_surround_field_on_a_cylinder():
    field = started(aperture=Aperture("cylinder", 3, 3), layout={"count": 60, "span": "360 deg"})
    terms = run(field)
    assert field.positions[:, 1].min() < -18
    assert terms["spillage"].sum() < 0.02 * terms["power"].sum()


def test_focus_matters():
    mirrors = ({}, {"focal_length": "100 m"}, {"shape": "flat"})
    spilt = [run(started(mirror=mirror))["spillage"].sum() for mirror in mirrors]
    assert spilt[0] < spilt[1] < spilt[2]


def test_size_needs_no_run(tmp_path):
    for changes, area in (({}, 312.5), (listed(tmp_path, "x,y\n0,20\n5,20\n"), 12.5)):
        parameters = HeliostatField.Parameters.model_validate(FIELD | changes)
        assert HeliostatField("field", parameters).sizes() == {"m^2": area}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"layout": None}, "either layout"),
        ({"layout": {"count": -1}}, "between 0 and"),
        ({"layout": {"count": 5, "first_ring": "1 m"}}, "first_ring must be at least 3.54 m"),
        ({"tower_height": "3.9 m"}, "above the mirrors' top edge"),
        ({"mirror": {"shape": "flat", "focal_length": "30 m"}}, "flat mirror has no focal_length"),
        ({"attenuation": "cubic"}, "needs four"),
        ({"attenuation_coefficients": [0, 0, 0, 0]}, "need attenuation: cubic"),
        ({"attenuation": "cubic", "attenuation_coefficients": [0, 99, 0, 0]}, "not between 0 and 100"),
        ({"aperture": None}, "nothing to aim at"),
        ({"aperture": Aperture("cylinder", 40, 3)}, "under the receiver"),
    ],
)
def test_bad_input(changes, message):
    with pytest.raises(ValueError, match=message):
        started(**changes)


def test_crowded_positions(tmp_path):
    with pytest.raises(ValueError, match=":4: this mirror overlaps that of line 2"):
        started(**listed(tmp_path, "x,y\n0,20\n9,20\n0,20\n"))
    assert "may collide" in started(**listed(tmp_path, "x,y\n0,20\n3,20\n")).site.messages()[0]


def test_a_published_field_file_loads(shared):
    mirror = {"width": "10 m", "height": "10 m"}
    path = str(shared / "reference/wang2020_field.csv")
    field = started(tower_height="62 m", mirror=mirror, layout=None, positions=path)
    assert field.sizes() == {"m^2": 52200}
    assert field.table.optics.geometry.focal_lengths[0] == pytest.approx(583.8, abs=0.01)
