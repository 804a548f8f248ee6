# yaml-language-server: $schema=plant.schema.json
# A small air tower with a rock store and a steam cycle. The design and all costs are assumed.
version: 1
name: 1.5 MW air tower
weather: ../weather/daggett_tmy.csv

components:
  field:
    type: heliostat_field
    tower_height: 60 m
    mirror: {width: 3.2 m, height: 2.56 m, reflectivity: 92 %}
    layout: {count: 2100, first_ring: 40 m, span: 110 deg}
    cost: {capital: [130 / m^2, 600000]}
  receiver: {type: ovar, aperture_diameter: 4.6 m, outlet_temperature: 680 degC, cost: {capital: 50000 / m^2}}
  duct:
    type: pipe
    length: 40 m
    diameter: 1.3 m
    insulation: {thickness: 300 mm}
    cost: {capital: 4000 / m}
  store: {type: packed_bed, height: 4 m, diameter: 8 m, particle_diameter: 30 mm, cost: {capital: 1500 / m^3}}
  block:
    type: power_block
    rating: 1.5 MW
    efficiency: 27 %
    inlet_temperature: 660 degC
    outlet_temperature: 150 degC
    minimum_temperature: 500 degC
    pump: 2 kJ/kg
    cost: {capital: 1800 / kW}
  condenser: {type: condenser, cost: {capital: 90 / kW}}

connections:
  - field -> receiver
  - store -> receiver -> duct -> store
  - store -> block -> store
  - block -> condenser

economics: {discount_rate: 6 %, indirect: 15 %, availability: 96 %}
