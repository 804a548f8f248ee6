weather: ../../../weather/daggett_tmy.csv
components:
  field: {type: trough_field, loops: 1}
  pump: {type: pump, efficiency: 30 %}
  load: {type: heat_load, rating: 20 MW, temperature: 325 degC, return_temperature: 293 degC}
connections:
  - field -> load -> pump -> field
