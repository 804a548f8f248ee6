weather: ../../../weather/daggett_tmy.csv
components:
  roof: {type: collector, area: 120 m2, optical_efficiency: 0.75, a1: 3.5 W/m2K}
  process: {type: heat_load, rating: 25 kW, temperature: 60 degC, return_temperature: 40 degC}
connections: [roof -> process -> roof]
output: process
