weather: ../../../weather/daggett_tmy.csv
components:
  hp: {type: heat_pump, area: 4 m^2, displacement: 2 m^3/h}
  load: {type: heat_load, rating: 0.3 kW, temperature: 45 degC, return_temperature: 30 degC, schedule: {start: 08:00, end: 17:00}}
connections:
  - hp -> load -> hp
