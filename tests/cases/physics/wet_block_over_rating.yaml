weather: ../../../weather/daggett_tmy.csv
components:
  field: {type: trough_field, solar_multiple: 2, assemblies: 4, cost: {capital: 15000 / m^2}}
  store: {type: two_tank, medium: solar_salt, hours: 6 h, cost: {capital: 3500 / kWh}}
  block: {type: power_block, rating: 55 MW, net_rating: 50 MW, efficiency: 38 %, cost: {capital: 6 crore / MW}}
  cond: {type: condenser, cooling: wet, cost: {capital: 2500 / kW}}
connections: [store -> field -> store, store -> block -> store, block -> cond]
economics: {currency: INR, discount_rate: 10 %, water_price: 30 / m^3, price: 3.5 / kWh, price_periods: [{start: 18:00, end: 23:00, factor: 2.714}, {start: 10:00, end: 15:00, factor: 0.571}]}
