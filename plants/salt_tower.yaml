# yaml-language-server: $schema=plant.schema.json
# The default molten-salt tower of NREL's System Advisor Model (SAM), with its costs. The field is laid out here.
# Its sizes are SAM's, so that the two can be compared.
version: 1
name: 100 MW molten-salt tower
weather: ../weather/daggett_tmy.csv

components:
  field:
    type: heliostat_field
    tower_height: 194.227 m
    mirror: {width: 12.2 m, height: 12.2 m, clearance: 0 m, reflectivity: 90 %, reflective_share: 97 %}
    layout: {design_power: 748 MW, span: 360 deg, first_ring: 146 m}  # 670 MW, with the receiver's losses
    attenuation: cubic
    attenuation_coefficients: [0.006789, 0.1046, -0.017, 0.002845]
    in_service: 95 %
    soiling_rate: 0 % / day
    tracking_power: 0.38 W/m^2
    cost: {capital: [143 / m^2, 25.7 million]}  # mirrors with their site, and the tower
  receiver: {type: tube_receiver, diameter: 16.922 m, height: 20.46 m, rating: 670 MW, cost: {capital: 73200 / m^2}}
  pump: {type: pump, efficiency: 85 %}
  store:
    type: two_tank
    hours: 10 h
    hot_minimum: 500 degC
    cold_minimum: 280 degC
    initial_charge: 30 %
    pump: 0 kJ/kg
    cost: {capital: 22 / kWh}
  block:
    type: power_block
    rating: 115 MW
    net_rating: 101.66 MW
    efficiency: 41.2 %
    inlet_temperature: 574 degC
    outlet_temperature: 290 degC
    start_up_energy: 0.5 h
    fluid: solar_salt
    cost: {capital: 1330 / kW}
  condenser: {type: condenser, cooling: dry, air_pressure_drop: 190 Pa, cost: {capital: 0}}  # priced with the block

connections:
  - field -> receiver
  - store -> pump -> receiver -> store
  - store -> block -> store
  - block -> condenser

economics: {discount_rate: 6 %, om: 1.7 %, indirect: 29 %, availability: 96 %}  # the rate and O&M are assumed
