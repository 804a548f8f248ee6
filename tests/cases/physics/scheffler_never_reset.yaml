weather: ../../../weather/daggett_tmy.csv
components:
  dish: {type: dish, area: 16 m^2, kind: scheffler, seasonal_interval: 365 day}
  rec: {type: cavity_receiver, aperture_diameter: 0.3 m, outlet_temperature: 150 degC}
  load: {type: heat_load, rating: 50 kW, temperature: 110 degC, return_temperature: 100 degC}
connections:
  - dish -> rec
  - rec -> load -> rec
