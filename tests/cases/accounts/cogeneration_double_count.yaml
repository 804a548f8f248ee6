weather: ../../../weather/daggett_tmy.csv
components:
  field: {type: trough_field, loops: 2, assemblies: 6, cost: {capital: 3 million}}
  store: {type: two_tank, capacity: 6 MWh, hot_temperature: 391 degC, cold_temperature: 293 degC, cost: {capital: 25 / kWh}}
  process: {type: heat_load, rating: 300 kW, temperature: 350 degC, return_temperature: 293 degC, cost: {capital: 0}}
  block: {type: power_block, rating: 0.55 MW, cost: {capital: 1400 / kW}}
connections:
  - store -> field -> store
  - store -> process -> store
  - store -> block -> store
output: process
economics: {export_price: 0.2 / kWh, electricity_price: 0.2 / kWh}
emissions: {grid: 0.7 kg/kWh, displaced: {heat: 0.25 kg/kWh, electricity: 0.7 kg/kWh}}
