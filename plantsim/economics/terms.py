"""The terms on which a project is paid for: its subsidy, its loan and its tax."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, model_validator

from plantsim import units
from plantsim.engine.schedule import listed
from plantsim.parameters.groups import Parameters, parameter
from plantsim.parameters.quantities import Fraction, Price, PricePer, Quantity


class _Years(Quantity):
    def read(self, value: object, folder: Any) -> int:
        number, unit = units.number_and_unit(value, self.name, self.example)
        years = units.to_si(value, "s", self.name, self.example) / units.YEAR if unit else number
        if abs(years - round(years)) > 1e-9 or not 0 <= years <= 100:
            raise self.refusal(value)
        return round(years)

    def write(self, value: Any) -> int:
        return int(value)


class _Grant(PricePer):
    """A share, a sum, or a sum for each square metre. A bare number up to 1 is a share."""

    def read(self, value: object, folder: Any) -> Any:
        if str(value).strip().endswith("%"):
            share = units.to_si(value, "", self.name, self.example)
        elif (price := super().read(value, folder)).is_lump_sum and price.value <= 1 and not price.currency:
            share = price.value
        elif price.value >= 0 and (price.is_lump_sum or price.is_per("m^2")):
            return price
        else:
            raise self.refusal(value)
        if not 0 <= share <= 1:
            raise self.refusal(value)
        return share

    def write(self, value: Any) -> Any:
        return value if isinstance(value, float) else super().write(value)


Years = Annotated[int, _Years("", "a whole number of years", "12")]
Grant = Annotated[Any, _Grant("", "a share, a sum of money or a sum per m^2", "30 %")]


class Subsidy(Parameters):
    """Its amount alone stands for the whole."""

    amount: Grant = parameter(about="A share of the eligible capital, a sum, or a sum per m² of collectors")
    cap: Price | None = parameter(None, about="The most, as a sum or per m²", ge=0)
    components: Annotated[tuple[str, ...], BeforeValidator(listed)] = parameter(
        (), about="That are eligible; by default all that the plant adds to its baseline"
    )

    @model_validator(mode="before")
    @classmethod
    def _bare_amount(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data if isinstance(data, Subsidy) else {"amount": data}
        return {"amount" if key == "share" and "amount" not in data else key: value for key, value in data.items()}

    @model_validator(mode="after")
    def _cap_fits(self) -> Self:
        if self.cap and not (self.cap.is_lump_sum or self.cap.is_per("m^2")):
            raise ValueError("cap is a sum, or a sum per m^2")
        return self


class Loan(Parameters):
    share: Fraction = parameter(about="Of the installed cost, after the subsidy")
    interest: Fraction = parameter(about="A year, on the balance at the year's start")
    years: Years = parameter(about="Until it is repaid, the moratorium included", ge=1)
    repayment: Literal["annuity", "equal_principal"] = parameter("annuity", about="Equal payments, or equal principal")
    moratorium: Years = parameter(0, about="First years, in which only interest is paid")

    @model_validator(mode="after")
    def _is_repaid(self) -> Self:
        if self.moratorium >= self.years:
            raise ValueError("its years include the moratorium, and must be more")
        return self


class Depreciation(Parameters):
    years: Years | None = parameter(None, about="In equal parts over so many", ge=1)
    written_down: Fraction | None = parameter(None, about="Each year, this share of what is left", gt=0)

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        if (self.years is None) == (self.written_down is None):
            raise ValueError('give one of "years: 10" and "written_down: 40 %"')
        return self


class Tax(Parameters):
    rate: Fraction = parameter(about="On operating cash, less interest and depreciation", lt=1)
    depreciation: Depreciation | None = parameter(
        None, about="By default in equal parts over the lifetime", assumed=True
    )
    losses: Literal["offset", "carried_forward"] = parameter(
        "offset", about="Set against the owner's other income at once, or against later profits", assumed=True
    )
