# yaml-language-server: $schema=plant.schema.json
# A transpired roof heats air for a dryer of sliced fruit, and a bed of rocks carries it into the night.
# Sizes and costs are assumed.
version: 1
name: Solar crop dryer
weather: ../weather/jodhpur_nrel.yaml

components:
  roof: {type: air_heater, height: 4 m, width: 15 m, tilt: 26 deg, flow: 3600 m^3/h, porosity: 0.5 %, cost: {capital: 1800 / m^2}}
  rocks: {type: packed_bed, height: 1 m, diameter: 3 m, particle_diameter: 40 mm, cost: {capital: 6000 / m^3}}
  dryer: {type: dryer, batch: 200 kg, produce: slices, air_flow: 2000 m^3/h, cost: {capital: 600 / kg}}

connections:
  - rocks -> roof -> rocks
  - rocks -> dryer -> rocks

economics: {currency: INR, lifetime: 15 year, discount_rate: 10 %, electricity_price: 8 / kWh}

scenarios:
  flat: {components.roof.kind: flat, components.roof.depth: 30 mm, components.roof.cost.capital: 1500 / m^2}
  once_through: {connections: [ambient -> roof -> rocks -> dryer -> ambient]}
  cabinet:  # the glazed box of Poonia et al. (2018), at their price
    components: {dryer: {type: dryer, batch: 3 kg, area: 0.3975 m^2, cost: {capital: 800}}}
    connections: null
    economics.lifetime: 5 year
