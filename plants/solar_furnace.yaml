# yaml-language-server: $schema=plant.schema.json
# Hot air from a solar tower soaks aluminium slabs before rolling. All costs and prices are assumed.
# The mirrors' count, the aperture and the store's height are from `plantsim optimize`, for the least LCOE.
version: 1
name: Solar aluminium furnace
weather: ../weather/daggett_tmy.csv

components:
  field:
    type: heliostat_field
    tower_height: 18 m
    mirror: {width: 2.5 m, height: 2.5 m, reflectivity: 88 %}
    layout: {pattern: radial_stagger, count: 80, first_ring: 12 m, span: 110 deg}  # close in, to spill less light
    cost: {capital: [140 / m^2, 15000]}  # mirrors, and the tower
  receiver:
    type: ovar
    aperture_diameter: 0.85 m
    outlet_temperature: 750 degC
    air_return: 46 %
    cost: {capital: 50000 / m^2}
  riser:
    type: pipe
    length: 20 m
    diameter: 200 mm
    wall_thickness: 1.5 mm
    insulation: {material: ceramic_wool, thickness: 150 mm}
    cost: {capital: 300 / m}
  store:
    type: packed_bed
    height: 1.7 m
    diameter: 2 m
    material: rock
    particle_diameter: 20 mm
    cost: {capital: 1500 / m^3}
  heater:
    type: electric_heater
    rating: 80 kW
    outlet_temperature: 680 degC
    cost: {capital: 80 / kW}
  furnace:
    type: furnace
    rating: 60 kW
    batch: {mass: 2 t, material: aluminium, temperature: 600 degC, soak: 3 h}
    schedule: {start: 08:00, end: 22:00}
    cost: {capital: 10000}  # fitting an existing furnace with air ports

connections:
  - field -> receiver
  - store -> receiver -> riser -> store
  - store -> heater -> furnace -> store

output: furnace
economics:
  method: discounted
  currency: USD
  lifetime: 25 year
  discount_rate: 8 %
  electricity_price: 0.11 / kWh
  baseline: heater_alone

scenarios:
  jodhpur: {weather: ../weather/jodhpur_nrel.yaml}
  tall_store: {components.store.height: 5 m}
  no_store: {components.store: {type: header}}
  no_heater:
    components.heater: null
    connections.2: store -> furnace -> store
  two_towers:
    components.field.layout.count: 40
    components.receiver.aperture_diameter: 0.65 m
    components.field_2:
      type: heliostat_field
      tower_height: 18 m
      mirror: {width: 2.5 m, height: 2.5 m, reflectivity: 88 %}
      layout: {count: 40, first_ring: 12 m, span: 110 deg}
      cost: {capital: [140 / m^2, 15000]}
    components.receiver_2: {type: ovar, aperture_diameter: 0.65 m, cost: {capital: 50000 / m^2}}
    components.riser_2:
      type: pipe
      length: 40 m
      diameter: 150 mm
      wall_thickness: 1.5 mm
      insulation: {thickness: 150 mm}
      cost: {capital: 300 / m}
    connections:
      - field -> receiver
      - field_2 -> receiver_2
      - store -> receiver -> riser -> store
      - store -> receiver_2 -> riser_2 -> store
      - store -> heater -> furnace -> store
  heater_alone:  # the furnace on electricity
    components.field: null
    components.receiver: null
    components.riser: null
    components.store: null
    connections: [heater -> furnace -> heater]
