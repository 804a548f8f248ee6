weather: ../../../weather/daggett_tmy.csv
components:
  field: {type: trough_field, loops: 2, assemblies: 6, cost: {capital: 3 million}}
  block: {type: power_block, rating: 1.1 MW, cost: {capital: 1.5 million}}
  grid: {type: grid, export_limit: 0.3 MW}
connections:
  - field -> block -> field
economics: {price: 0.3 / kWh}
