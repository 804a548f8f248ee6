weather: ../../../weather/daggett_tmy.csv
components:
  boiler: {type: burner, rating: 900 kW, outlet_temperature: 185 degC}
  steam: {type: steam_generator, steam: 1 tph, pressure: 8 bar, feed_temperature: 30 degC, fluid: water}
connections:
  - boiler -> steam -> boiler
