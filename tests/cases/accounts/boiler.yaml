weather: ../../../weather/daggett_tmy.csv
components:
  heater: {type: electric_heater, rating: 100 kW, outlet_temperature: 80 degC, efficiency: 100 %, cost: {capital: 10000}}
  load: {type: heat_load, rating: 10 kW, temperature: 70 degC, fluid: water, cost: {capital: 0}}
connections:
  - heater -> load -> heater
economics: {lifetime: 20 year, discount_rate: 8 %, om: 2 %, electricity_price: 0.1 / kWh}
scenarios:
  irr:
    economics.price: 0.13 / kWh
    economics.energy_escalation: 1.5 %
  half_hour_tariff:
    components.load.schedule: {start: 09:00, end: 17:30}
    economics.electricity_periods: [{start: 17:30, end: 22:00, factor: 3}]
