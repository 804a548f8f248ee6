"""A parameter that names a time series in a file."""

import re
from collections.abc import Iterator, Mapping
from datetime import datetime
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Discriminator, Tag, field_validator, model_validator

from plantsim.parameters.groups import Parameters, parameter
from plantsim.parameters.quantities import Count, Duration, EnergyPrice, FilePath, Temperature, VolumeFlow
from plantsim.series.calendar import Laid, Series
from plantsim.series.reading import Settings, read_series
from plantsim.series.values import FLAG, PRICE, Kind
from plantsim.weather.options import zone_hours

FILE_NAME = re.compile(r".+\.(csv|tsv|txt|dat|xls[xm]?)", re.IGNORECASE)


class SeriesFile(Parameters):
    """A bare path stands for `{file: PATH}`. See docs/series.md."""

    kind: ClassVar[Kind]
    described_as: ClassVar[str] = "a series in a file"

    file: FilePath = parameter(about="CSV or xlsx")
    column: str | None = parameter(None, about="Where there are several")
    unit: str | None = parameter(None, about="Where the header does not give it")
    sheet: str | None = parameter(None, about="Of a workbook; by default the longest")
    stamps: Literal["start", "middle", "end"] | None = parameter(None, about="Of each row's interval")
    date_order: Literal["dmy", "mdy"] | None = parameter(None, about="Where the dates do not show it")
    timezone: str | None = parameter(None, about="Of the stamps; by default the site's standard time")
    longest_gap: Duration = parameter("6 h", about="That is filled in", ge=0)
    year: Count | None = parameter(None, about="In which the twelve months to use begin")

    @model_validator(mode="before")
    @classmethod
    def _bare_path(cls, data: Any) -> Any:
        return {"file": data} if isinstance(data, str | Path) else data

    @field_validator("timezone")
    @classmethod
    def _a_zone(cls, written: str | None) -> str | None:
        if written is not None:
            zone_hours(written)
        return written

    @model_validator(mode="after")
    def _can_be_read(self) -> Self:
        self.read()
        return self

    def read(self) -> Series:
        return read_series(self.file, self.kind, Settings(**{k: v for k, v in self if k != "file"}))

    def laid(self, start: datetime, seconds: float) -> Laid:
        return self.read().laid(start, seconds)

    def __fspath__(self) -> str:
        return str(self.file)


class DemandSeries(SeriesFile):
    kind = Kind("a demand", ("W",), "kW", "demand|load|heat|cool|consum|power|energy", 0.0)


class SteamSeries(SeriesFile):
    kind = Kind("a demand for steam", ("W", "kg/s"), "t/h", "demand|load|steam", 0.0)


class DrawSeries(SeriesFile):
    kind = Kind("a draw of water", ("m^3/s", "kg/s"), "L/h", "draw|water|demand|flow|volume", 0.0)


class TemperatureSeries(SeriesFile):
    kind = Kind("a temperature", ("K",), "degC", "mains|cold|water|inlet", 200.0)


class PriceSeries(SeriesFile):
    kind = Kind("a price", (PRICE,), "/ MWh", "price|tariff|rate|cost|mcp")


class OutageSeries(SeriesFile):
    kind = Kind("an outage", (FLAG,), "1", "out|avail|service|down|cut")


def _branch(value: Any) -> str:
    named = isinstance(value, Path) or (isinstance(value, str) and FILE_NAME.fullmatch(value.strip()))
    mapped = isinstance(value, Mapping) and not value.keys().isdisjoint(("file", "column", "unit"))
    return "SeriesFile" if named or mapped or isinstance(value, SeriesFile) else "plain"


OR_SERIES = Discriminator(_branch)  # so that an error speaks only of what the user meant
PLAIN, SERIES = Tag("plain"), Tag("SeriesFile")
Draw = Annotated[Annotated[VolumeFlow, PLAIN] | Annotated[DrawSeries, SERIES], OR_SERIES]
Temperatures = Annotated[Annotated[Temperature, PLAIN] | Annotated[TemperatureSeries, SERIES], OR_SERIES]
EnergyPrices = Annotated[Annotated[EnergyPrice, PLAIN] | Annotated[PriceSeries, SERIES], OR_SERIES]


def series_in(value: object, path: str = "") -> Iterator[tuple[str, SeriesFile]]:
    """Each series in these parameters, by its dotted path."""
    if isinstance(value, SeriesFile):
        yield path, value
    elif isinstance(value, Parameters | dict):
        for key, item in dict(value).items():
            yield from series_in(item, f"{path}.{key}" if path else key)
