weather: ../../../weather/daggett_tmy.csv
components:
  field: {type: trough_field, loops: 1, assemblies: 1, minimum_flow: 0.1 kg/s}
  load: {type: heat_load, rating: 20 MW, temperature: 325 degC, return_temperature: 293 degC}
connections:
  - field -> load -> field
