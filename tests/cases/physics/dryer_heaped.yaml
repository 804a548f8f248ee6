weather: ../../../weather/daggett_tmy.csv
components:
  burner: {type: burner, rating: 100 kW, outlet_temperature: 60 degC}
  dryer: {type: dryer, batch: 200 kg, produce: slices, area: 0.2 m^2}
connections:
  - ambient -> burner -> dryer -> ambient
