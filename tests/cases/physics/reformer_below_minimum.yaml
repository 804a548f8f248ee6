weather: ../../../weather/daggett_tmy.csv
components:
  heater: {type: electric_heater, rating: 50 kW, outlet_temperature: 850 degC}
  reformer: {type: reformer, feed: 70 kg/h, fluid: air}
connections:
  - heater -> reformer -> heater
