weather: ../../../weather/daggett_tmy.csv
components:
  burner: {type: burner, rating: 4 MW, outlet_temperature: 327 degC}
  block: {type: power_block, rating: 1 MW, fluid: therminol_vp1}
connections:
  - burner -> block -> burner
