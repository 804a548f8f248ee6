weather: ../../../weather/daggett_tmy.csv
components:
  burner: {type: burner, rating: 60 kW, outlet_temperature: 88 degC}
  chiller: {type: absorption_chiller, rating: 5 TR}
  cooler: {type: condenser, cooling: dry, rating: 450 kW}
  load: {type: cooling_load, rating: 17 kW, schedule: {start: 10:00, end: 18:00}}
connections:
  - burner -> chiller.drive -> burner
  - chiller.cooling -> cooler -> chiller.cooling
  - chiller.chilled -> load -> chiller.chilled
output: load
