weather: ../../../weather/daggett_tmy.csv
components:
  field: {type: heliostat_field, tower_height: 40 m, layout: {count: 300, span: 360 deg}}
  rec: {type: tube_receiver, diameter: 1.2 m, height: 1.5 m, rating: 500 kW, outlet_temperature: 560 degC}
  load: {type: heat_load, rating: 5 MW, temperature: 320 degC, return_temperature: 290 degC}
  pump: {type: pump, flow: 4 kg/s}
connections:
  - field -> rec
  - rec -> load -> pump -> rec
