weather: ../../../weather/daggett_tmy.csv
components:
  tank: {type: tank, volume: 6000 L, limit: 85 degC}
  fpc: {type: collector, area: 60 m^2, optical_efficiency: 72 %, a1: 4.5 W/m2K, on_difference: 7 K, off_difference: 2 K}
  element: {type: electric_heater, rating: 100 kW, outlet_temperature: 60 degC}
  taps: {type: hot_water_load, draw: 6000 lpd, temperature: 50 degC}
connections:
  - tank -> fpc -> tank
  - tank -> element -> tank
  - tank -> taps -> tank
