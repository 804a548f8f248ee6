weather: ../../../weather/daggett_tmy.csv
components:
  roof: {type: collector, area: 10 m^2, optical_efficiency: 75 %, a1: 3.5 W/m2K, cost: {capital: 250 / m^2}}
  tank: {type: tank, volume: 1000 m^3, initial_temperature: 90 degC, insulation: {material: polyurethane, thickness: 400 mm}, cost: {capital: 50 / m^3}}
  load: {type: heat_load, rating: 5 kW, temperature: 45 degC, cost: {capital: 0}}
connections:
  - tank -> roof -> tank
  - tank -> load -> tank
economics: {electricity_price: 0.1 / kWh}
