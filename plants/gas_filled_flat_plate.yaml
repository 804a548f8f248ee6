# yaml-language-server: $schema=plant.schema.json
# A household's water heater with one of the collectors of Mishra's dissertation (2019), whose construction is
# the flat plate's default. The tank, the draw and all costs and prices are assumed.
version: 1
name: Gas-filled flat-plate water heater
weather: ../weather/new_delhi.yaml

components:
  collector:
    type: flat_plate
    gas: air
    tilt: 28.7 deg
    sky: isotropic
    flow: 70 kg/h
    cost: {capital: 6500 / m^2}
  tank: {type: tank, volume: 150 L, limit: 85 degC, cost: {capital: 9000}}
  heater: {type: electric_heater, rating: 2 kW, outlet_temperature: 50 degC, cost: {capital: 2000}}
  taps: {type: hot_water_load, draw: 150 L/day, temperature: 50 degC, cost: {capital: 0}}

connections:
  - tank -> collector -> tank
  - tank -> heater -> taps -> tank

economics:
  currency: INR
  lifetime: 15 year
  discount_rate: 8 %
  electricity_price: 7 / kWh
  baseline: heater_alone

scenarios:
  argon: {components.collector.gas: argon}
  co2: {components.collector.gas: co2}
  sprayed: {components.collector.coating: cobalt_nickel_oxide, components.collector.cost.capital: 5500 / m^2}
  painted: {components.collector.coating: black_paint, components.collector.cost.capital: 5000 / m^2}
  myristic_acid:
    components.tank:
      type: capsule_store
      height: 0.8 m
      diameter: 0.4 m
      material: {name: myristic_acid, graphite: 10 %}
      capsule_size: 40 mm
      full_temperature: 85 degC
      insulation: {material: polyurethane, thickness: 50 mm}
      cost: {capital: [7000, 300 / kg]}
  heater_alone:  # an instant electric heater
    components.collector: null
    components.tank: null
    connections: [heater -> taps -> heater]
