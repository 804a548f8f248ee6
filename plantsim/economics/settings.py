"""The `economics` section of a plant file."""

import re
from typing import Annotated, Literal, Self

from pydantic import field_validator, model_validator

from plantsim import units
from plantsim.economics.fuels import FuelPrice, HeatingValue, energy_in
from plantsim.economics.terms import Loan, Subsidy, Tax
from plantsim.economics.time_of_day import PricePeriods
from plantsim.errors import InputError
from plantsim.parameters.groups import Parameters, parameter
from plantsim.parameters.quantities import Count, Duration, Fraction, PricePer, Ratio
from plantsim.parameters.series import EnergyPrices, PriceSeries

WaterPrice = Annotated[units.Price, PricePer("m^3", "a price of water", "1.5 / m^3")]
DemandCharge = Annotated[units.Price, PricePer("", "a price for each kW of a month's peak", "350 / kW / month")]
KWH = 3.6e6  # J


class CercTerms(Parameters):
    """The defaults are CERC's for 2016-17, as given by Purohit, Motiwala and Kumar (2018), Table 4."""

    debt: Fraction = parameter("70 %", about="Of the capital")
    interest: Fraction = parameter("12.7 %", about="On the loan")
    loan_years: Count = parameter(12, about="Over which it is repaid evenly", ge=1)
    return_on_equity: Fraction = parameter("20 %", about="Before tax, for ten years")
    later_return_on_equity: Fraction = parameter("24 %", about="From year 11")
    depreciation: Fraction = parameter("5.83 %", about="A year while the loan runs; the rest is spread evenly")
    salvage: Fraction = parameter("10 %", about="Of the capital, that is not depreciated")
    om_held: Fraction = parameter(1 / 12, about="Working capital: of a year's O&M")
    spares: Fraction = parameter("15 %", about="Working capital: of a year's O&M, in spares")
    receivables: Fraction = parameter(2 / 12, about="Working capital: of a year's tariff")
    working_capital_interest: Fraction = parameter("13.2 %", about="On those three", lt=1)


class Economics(Parameters):
    """Rates are yearly. All are real, or all are nominal: the LCOE is then of the same kind."""

    method: Literal["discounted", "cerc", "fixed_charge_rate"] = parameter(
        "discounted", about="How the LCOE is worked out"
    )
    currency: str = parameter("USD", about="Of every amount in the plant; nothing is converted")
    lifetime: Duration = parameter(
        "25 year", about="Whole years of operation", assumed=True, ge=units.YEAR, le=100 * units.YEAR
    )
    discount_rate: Ratio = parameter("8 %", about="A year", assumed=True, ge=-0.5, lt=1)
    electricity_price: EnergyPrices | None = parameter(None, about="Of electricity bought from the grid")
    export_price: EnergyPrices | None = parameter(
        None, about="Earned by electricity that is sold and is not the plant's output"
    )
    fuel_prices: dict[str, FuelPrice] = parameter({}, about="By the name of each bought fuel: per kWh, kg, L or m3")
    heating_values: dict[str, HeatingValue] = parameter(
        {}, about="Lower ones, of fuels priced by mass or volume; by default typical ones", assumed=True
    )
    water_price: WaterPrice | None = parameter(None, about="Of the water that condensers use")
    price: EnergyPrices | None = parameter(None, about="That the output earns, for NPV, IRR and payback")
    price_escalation: Ratio = parameter("0 %", about="Yearly rise of that price", ge=-0.5, le=0.5)
    price_periods: PricePeriods = parameter((), about="Times of day at which the output earns more or less")
    electricity_periods: PricePeriods = parameter((), about="Likewise for electricity bought")
    export_periods: PricePeriods = parameter((), about="Likewise for electricity that earns the export price")
    fixed_charge_rate: Fraction | None = parameter(None, about="Of the capital each year, for that method")
    cerc: CercTerms = parameter({}, about="For that method")
    om: Fraction = parameter(
        "2 %", about="Yearly O&M as a share of capital, for components that give none", assumed=True, lt=1
    )
    indirect: Fraction = parameter("0 %", about="Engineering, land and contingency, on top of all capital")
    om_escalation: Ratio = parameter("0 %", about="Yearly rise of O&M", ge=-0.5, le=0.5)
    energy_escalation: Ratio = parameter("0 %", about="Yearly rise of energy prices", ge=-0.5, le=0.5)
    degradation: Fraction = parameter("0 %", about="Yearly fall of the sun's yield", le=0.25)
    availability: Fraction = parameter(
        "100 %", about="Share of the simulated operation left after unplanned stops", gt=0
    )

    demand_charge: DemandCharge | None = parameter(None, about="On each month's highest hour of bought electricity")
    salvage: Fraction = parameter("0 %", about="Of the installed cost, earned in the last year")
    baseline: str | None = parameter(None, about="The scenario that is the site without the project, for the savings")
    subsidy: Subsidy | None = parameter(None, about="Paid in year 0")
    loan: Loan | None = parameter(None, about="For the equity's returns and the debt service cover")
    tax: Tax | None = parameter(None, about="On the owner's income")
    target_irr: Ratio | None = parameter(None, about="Of the equity, for the price that gives it", gt=-0.5, lt=1)

    @field_validator("demand_charge")
    @classmethod
    def _by_the_month(cls, price: units.Price | None) -> units.Price | None:
        if price and not (price.is_per("W") or (price.is_per("J") and re.search("month|year|yr|annum", price.per))):
            raise InputError('expected a price for each kW, such as "350 / kW / month".')
        return price

    @field_validator("currency")
    @classmethod
    def _a_currency(cls, written: str) -> str:
        currency = units.currency_of(written.strip())
        if currency is None:
            raise InputError(f'expected a currency\'s code, such as "INR", but got {units.shown(written)}.')
        return currency

    @field_validator("lifetime")
    @classmethod
    def _whole_years(cls, seconds: float) -> float:
        if abs(seconds / units.YEAR - round(seconds / units.YEAR)) > 1e-9:
            raise InputError(f"must be a whole number of years, but is {seconds / units.YEAR:g} years.")
        return seconds

    @model_validator(mode="after")
    def _one_currency(self) -> Self:
        prices = {name: getattr(self, name) for name in ("price", "electricity_price", "export_price", "water_price")}
        prices |= {"demand_charge": self.demand_charge}
        if self.subsidy:
            prices |= {f"subsidy.{key}": value for key, value in self.subsidy if isinstance(value, units.Price)}
        for name, price in (prices | {f"fuel_prices.{k}": v for k, v in self.fuel_prices.items()}).items():
            price = units.Price(0.0, currency=price.read().currency) if isinstance(price, PriceSeries) else price
            if price and (problem := self.currency_problem(price)):
                raise InputError(f"{name} {problem}")
        for fuel in self.fuel_prices:
            self.fuel_price(fuel)
        return self

    @model_validator(mode="after")
    def _nothing_unused(self) -> Self:
        if (self.method == "fixed_charge_rate") != (self.fixed_charge_rate is not None):
            raise InputError('"method: fixed_charge_rate" and a fixed_charge_rate, such as 9 %, go together.')
        if self.method != "cerc" and self.cerc != CercTerms.model_validate({}):
            raise InputError('the terms under cerc need "method: cerc".')
        if self.method == "cerc" and self.cerc.loan_years > self.years:
            raise InputError("cerc.loan_years cannot exceed the lifetime.")
        if self.loan and self.loan.years > self.years:
            raise InputError("loan.years cannot exceed the lifetime.")
        for key, price in (("price", "price"), ("electricity", "electricity_price"), ("export", "export_price")):
            if getattr(self, f"{key}_periods") and not getattr(self, price):
                raise InputError(f"{key}_periods are factors on {price}, which is not given.")
        return self

    def fuel_price(self, fuel: str) -> tuple[units.Price | PriceSeries | None, str | None]:
        """Per unit of energy, and what was assumed to make it so."""
        price = self.fuel_prices.get(fuel)
        if not isinstance(price, units.Price):
            return price, None
        joules, assumed = energy_in(fuel, price, self.heating_values.get(fuel))
        return units.Price(price.value / joules, units.unit("J").dimension, price.currency), assumed

    def currency_problem(self, price: units.Price) -> str | None:
        if price.currency is None or units.same_currency(price.currency, self.currency):
            return None
        return (
            f"is in {price.currency}, but the plant's currency is {self.currency}. "
            "Convert it, or set economics.currency."
        )

    @property
    def years(self) -> int:
        return round(self.lifetime / units.YEAR)
