# yaml-language-server: $schema=plant.schema.json
# Wet steam for oil recovery, at the pressure and quality of the Coalinga project (Shekhar, 2018), from troughs and
# a concrete store. Sizes, costs and prices are assumed.
version: 1
name: Trough steam for oil recovery
weather: ../weather/daggett_tmy.csv

components:
  field: {type: trough_field, loops: 6, cost: {capital: 235 / m^2}}
  store:
    type: solid_store
    diameter: 1.5 m
    length: 20 m
    tubes: 90
    tube_diameter: 18 mm
    fins: 4
    fin_height: 30 mm
    fin_conductivity: 45 W/mK
    modules: 4
    in_series: 8
    initial_temperature: 280 degC
    cost: {capital: 1300 / m^3}
  burner: {type: burner, rating: 8 MW, outlet_temperature: 330 degC, cost: {capital: 60 / kW}}
  boiler: {type: steam_generator, steam: 14 t/h, pressure: 48.3 bar, quality: 60 %, cost: {capital: 70 / kW}}

connections:
  - store -> field -> store
  - store -> burner -> boiler -> store

economics:
  discount_rate: 8 %
  electricity_price: 0.11 / kWh
  fuel_prices: {natural_gas: 0.03 / kWh}
  baseline: burner_alone

scenarios:
  salt_capsules:
    components.store:
      type: capsule_store
      height: 14 m
      diameter: 7 m
      material: sodium_nitrate
      initial_temperature: 280 degC
      cost: {capital: [2 / kg, 1500 / m^3]}
    components.field.outlet_temperature: 370 degC
  zirconium: {components.field.receiver: {coating: zirconium_carbonitride}}
  thermoelectric:
    components.field.thermoelectric: {temperature_drop: 80 K}
    components.field.cost.capital: 260 / m^2
    economics.export_price: 0.06 / kWh
  burner_alone:  # all the steam from gas
    components.field: null
    components.store: null
    components.boiler.fluid: therminol_vp1
    connections: [burner -> boiler -> burner]
