weather: ../../../weather/daggett_tmy.csv
components:
  field: {type: collector, area: 2000 m^2, optical_efficiency: 80 %, a1: 2.5 W/m2K}
  pit: {type: tank, volume: 30000 m^3, height: 12 m, limit: 90 degC}
  boiler: {type: burner, rating: 3 MW, outlet_temperature: 75 degC}
  town: {type: heat_load, rating: 2 MW, temperature: 75 degC, return_temperature: 40 degC}
connections:
  - pit -> field -> pit
  - pit -> boiler -> town -> pit
