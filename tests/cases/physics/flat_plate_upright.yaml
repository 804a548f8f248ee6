weather: ../../../weather/daggett_tmy.csv
components:
  wall: {type: flat_plate, count: 2, tilt: 90 deg, fluid: glycol}
  load: {type: heat_load, rating: 5 kW, temperature: 61 degC, return_temperature: 60 degC}
  tank: {type: tank, volume: 100 L, initial_temperature: 60 degC}
connections:
  - tank -> wall -> tank
  - tank -> load -> tank
