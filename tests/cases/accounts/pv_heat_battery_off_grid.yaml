weather: ../../../weather/daggett_tmy.csv
components:
  pv: {type: pv, rating: 1000 kW, cost: {capital: 35000 / kW}}
  heater: {type: electric_heater, rating: 800 kW, outlet_temperature: 600 degC, cost: {capital: 5000 / kW}}
  bed: {type: packed_bed, height: 4 m, diameter: 3.5 m, cost: {capital: 60000 / m^3}}
  process: {type: heat_load, rating: 150 kW, temperature: 250 degC, return_temperature: 120 degC, fluid: air, cost: {capital: 0}}
  grid: {type: grid, import_limit: 0 kW}
connections:
  - bed -> heater -> bed
  - bed -> process -> bed
output: process
economics: {currency: INR, discount_rate: 10 %, electricity_price: 8 / kWh, export_price: 0 / kWh}
