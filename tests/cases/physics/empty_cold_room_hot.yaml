weather: ../../../weather/daggett_tmy.csv
components:
  tank: {type: tank, volume: 100 L, outages: [{start: 1 Jan 00:00, duration: 364 day}]}
  room: {type: cold_room, volume: 200 m^3, rating: 5 kW, lowest: 2 degC, highest: 6 degC}
connections:
  - tank -> room -> tank
