weather: ../../../weather/daggett_tmy.csv
components:
  field: {type: heliostat_field, tower_height: 18 m, mirror: {width: 1.5 m, height: 1.5 m}, layout: {count: 2}}
  receiver: {type: ovar, aperture_diameter: 4 m, outlet_temperature: 250 degC, model: correlation}
  load: {type: heat_load, rating: 10 kW, temperature: 200 degC, return_temperature: 40 degC}
connections:
  - field -> receiver
  - ambient -> receiver -> load -> ambient
