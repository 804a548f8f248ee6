components:
  field: {type: collector, area: 100 m^2, optical_efficiency: 75 %, a1: 3 W/m2K, fluid: water, cost: {capital: 300 / m^2}}
  tank: {type: tank, volume: 5 m^3, cost: {capital: 10000}}
  boiler: {type: burner, rating: 50 kW, outlet_temperature: 65 degC, efficiency: 80 %, cost: {capital: 3000}}
  load: {type: heat_load, rating: 30 kW, temperature: 60 degC, return_temperature: 30 degC, fluid: water}
connections:
  - tank -> field -> tank
  - tank -> boiler -> load -> tank
economics:
  lifetime: 20 year
  discount_rate: 8 %
  om: 1 %
  electricity_price: 0.1 / kWh
  fuel_prices: {natural_gas: 0.06 / kWh}
  baseline: boiler_alone
emissions: {grid: 0.7 kg/kWh, fuels: {natural_gas: 0.2 kg/kWh}, displaced: {heat: 0.25 kg/kWh}}
scenarios:
  boiler_alone:
    components.field: null
    components.tank: null
    connections: [boiler -> load -> boiler]
