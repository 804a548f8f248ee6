weather: ../../../weather/daggett_tmy.csv
components:
  field: {type: trough_field, loops: 1, maximum_flow: 20 kg/s, collector: {name: skytrough, width: 8 m}}
  load: {type: heat_load, rating: 20 MW, temperature: 325 degC, return_temperature: 293 degC}
connections:
  - field -> load -> field
