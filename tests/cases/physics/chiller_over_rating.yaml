weather: ../../../weather/daggett_tmy.csv
components:
  burner: {type: burner, rating: 200 kW, outlet_temperature: 140 degC}
  chiller: {type: absorption_chiller, rating: 5 TR}
  tower: {type: condenser, cooling: wet, rating: 150 kW}
  load: {type: cooling_load, rating: 60 kW, temperature: 18 degC, schedule: {start: 10:00, end: 16:00}}
connections:
  - burner -> chiller.drive -> burner
  - chiller.cooling -> tower -> chiller.cooling
  - chiller.chilled -> load -> chiller.chilled
output: chiller
