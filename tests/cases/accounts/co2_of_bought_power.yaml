weather: ../../../weather/daggett_tmy.csv
components:
  field: {type: trough_field, loops: 2, assemblies: 6}
  store: {type: two_tank, capacity: 6 MWh, hot_temperature: 391 degC, cold_temperature: 293 degC}
  heater: {type: electric_heater, rating: 400 kW, outlet_temperature: 380 degC}
  process: {type: heat_load, rating: 300 kW, temperature: 350 degC, return_temperature: 293 degC}
  block: {type: power_block, rating: 0.55 MW}
connections:
  - store -> field -> store
  - store -> heater -> process -> store
  - store -> block -> store
output: process
emissions: {grid: 0.7 kg/kWh, displaced: {heat: 0.25 kg/kWh, electricity: 0.7 kg/kWh}}
