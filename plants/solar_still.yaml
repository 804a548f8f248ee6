# yaml-language-server: $schema=plant.schema.json
# Drinking water from brackish water, in double stills after Dave et al. (2018). The size and the costs are assumed.
version: 1
name: Double-effect solar still
weather: ../weather/bhuj_nrel.yaml

components:
  still:
    type: solar_still
    area: 20 m^2
    tilt: 21 deg
    effects: 2
    salinity: 10000 ppm
    reflectors: {}
    cost: {capital: 9000 / m^2}

economics: {currency: INR, lifetime: 12 year, discount_rate: 10 %}

scenarios:
  single: {components.still: {type: solar_still, area: 20 m^2, salinity: 10000 ppm, cost: {capital: 4500 / m^2}}}
  no_reflectors: {components.still.reflectors: null, components.still.cost.capital: 7000 / m^2}
  preheated:
    components.collector: {type: flat_plate, count: 1, cost: {capital: 6500 / m^2}}
    connections: [collector -> still -> collector]
    economics.electricity_price: 8 / kWh
