weather: ../../../weather/daggett_tmy.csv
components:
  field: {type: trough_field, loops: 1, cost: {capital: 250 / m^2}}
  load: {type: heat_load, rating: 3 MW, temperature: 325 degC, return_temperature: 293 degC, cost: {capital: 0}}
connections:
  - field -> load -> field
economics: {lifetime: 20 year, discount_rate: 6 %, electricity_price: 0.15 / kWh}
uncertainty:
  components.field.cost.capital: {distribution: triangular, low: 200 / m^2, mode: 250 / m^2, high: 300 / m^2}
scenarios:
  cheap: {components.field.cost.capital: 100 / m^2}
