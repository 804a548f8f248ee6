"""A simulated plant with its prices: what it costs to build, and what it pays and earns each year."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from plantsim import units
from plantsim.economics.appraisal import Accounts
from plantsim.economics.bills import Bill, Bills, summed
from plantsim.economics.costs import ComponentCost, component_cost
from plantsim.economics.settings import Economics
from plantsim.economics.statement import Statement
from plantsim.engine.component import Cost


@dataclass(frozen=True, eq=False)
class Venture:
    statement: Statement
    economics: Economics
    costs: Mapping[str, Cost]  # by component
    sizes: Mapping[str, Mapping[str, float]]
    collectors: Collection[str] = ()  # the components on which the sun falls
    avoided_t: float | None = None  # of CO2 over the statement's hours
    baseline: "Venture | None" = None
    types: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def counterparts(self) -> dict[str, str]:
        """What each component is in the baseline: one of its type and fuel, with the same name if there is one."""
        if not self.baseline:
            return {}
        own, left = (
            {n: (v.types.get(n), p.fuel) for n, p in v.statement.parties.items()} for v in (self, self.baseline)
        )
        found = {name: name for name, kind in own.items() if left.get(name) == kind}
        for name in (name for name in own if name not in found):
            free = (other for other, kind in left.items() if kind == own[name] and other not in found.values())
            found |= {name: other} if (other := next(free, None)) else {}
        return found

    @cached_property
    def bills(self) -> Bills:
        return Bills(self.statement, self.economics)

    @cached_property
    def amounts(self) -> dict[str, ComponentCost]:
        return {name: component_cost(name, cost, self.sizes[name], self.economics) for name, cost in self.costs.items()}

    @cached_property
    def bare(self) -> Accounts:
        """With no purchases."""
        capital = {name: cost.capital for name, cost in self.amounts.items()}
        return Accounts(
            capital=capital,
            om={name: cost.om for name, cost in self.amounts.items()},
            product_kwh=self.statement.energy_kwh / self.statement.years,
            fading=self.bills.degradation.output_fading(),
            subsidy=self.subsidy[0],
            replacements={
                name: (cost.life / units.YEAR, cost.replacement * capital[name])
                for name, cost in self.costs.items()
                if cost.life
            },
        )

    def accounts(self, bills: list[Bill], by: str = "what") -> Accounts:
        purchases, make_up = summed(bills, by)
        return replace(self.bare, purchases=purchases, make_up=make_up)

    @cached_property
    def cash(self) -> Accounts:
        """As the owner sees them."""
        cash = self.accounts(self.bills.for_cash)
        if (
            self.economics.electricity_price
        ):  # then `price` is paid on the sales, and not on their excess over purchases
            return replace(cash, fading=self.bills.degradation.fading(self.statement.outputs))
        return cash

    @cached_property
    def subsidy(self) -> tuple[dict[str, float], list[str]]:
        """By component, in proportion to eligible capital; and warnings."""
        if not (terms := self.economics.subsidy):
            return {}, []
        theirs = self.baseline.amounts if self.baseline and not terms.components else {}
        before = {name: theirs[other] for name, other in self.counterparts.items() if other in theirs}
        eligible = {
            name: max(cost.capital - (before[name].capital if name in before else 0.0), 0.0)
            for name, cost in self.amounts.items()
            if name in terms.components or not terms.components
        }
        whole = sum(eligible.values()) * (1.0 + self.economics.indirect)
        area = sum(
            self.sizes[name].get("m^2", 0.0) * capital / self.amounts[name].capital
            for name, capital in eligible.items()
            if capital and name in self.collectors
        )

        def sum_of(given: float | units.Price) -> float:
            return given * whole if isinstance(given, float) else given.value * (1.0 if given.is_lump_sum else area)

        granted = min(sum_of(given) for given in (terms.amount, terms.cap) if given is not None)
        if not min(granted, whole):
            return {}, ["economics.subsidy has no effect: no capital, or no area of collectors, is eligible."] * bool(
                terms.amount
            )
        warnings = [f"The subsidy is limited to the eligible capital of {whole:,.0f}."] * (granted > whole)
        share = min(granted, whole) / sum(eligible.values())
        return {name: share * capital for name, capital in eligible.items()}, warnings
