# yaml-language-server: $schema=plant.schema.json
# Hot air from a tower's cavity reforms natural gas into syngas by day and into the evening.
# Sizes, costs and prices are assumed.
version: 1
name: Solar methane reformer
weather: ../weather/daggett_tmy.csv

components:
  field:
    type: heliostat_field
    tower_height: 35 m
    mirror: {width: 2 m, height: 2 m}
    layout: {design_power: 900 kW}  # less is cheaper, but with no backup it misses over 1 % of the demand
    stow_wind_speed: 9 m/s  # keeps the wind at the cavity within its correlation
    cost: {capital: [140 / m^2, 40000]}
  receiver:
    type: cavity_receiver
    aperture_diameter: 1.1 m
    diameter: 2.2 m
    tube_diameter: 25 mm
    tubes: 120  # few enough for fast air, which keeps their walls under 1,100 °C
    outlet_temperature: 780 degC
    fluid: air
    cost: {capital: 90000 / m^2}
  store: {type: packed_bed, height: 4.5 m, diameter: 3.5 m, material: alumina, particle_diameter: 30 mm, cost: {capital: 3000 / m^3}}
  reformer: {type: reformer, feed: 30 kg/h, schedule: {start: 08:00, end: 22:00}, cost: {capital: 300000}}

connections:
  - field -> receiver
  - store -> receiver -> store
  - store -> reformer -> store

economics: {discount_rate: 8 %, electricity_price: 0.11 / kWh, water_price: 2 / m^3, fuel_prices: {natural_gas: 0.02 / kWh}}

scenarios:
  membrane:
    components.receiver.outlet_temperature: 600 degC
    components.reformer.hydrogen_removal: 90 %
    components.reformer.cost.capital: 450000
