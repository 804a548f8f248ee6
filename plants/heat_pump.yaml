# yaml-language-server: $schema=plant.schema.json
# A guest house's hot water from a direct-expansion heat pump after Vinoth Kumar et al. (2018), whose collector and
# price of R290 it has. All else is assumed. To find the best blend:
#   plantsim optimize plants/heat_pump.yaml --vary components.pump.r1270_share=0%..100%
version: 1
name: Solar heat pump
weather: ../weather/ahmedabad.yaml

components:
  pump:
    type: heat_pump
    area: 2 m^2
    tilt: 20 deg
    displacement: 2 m^3/h
    refrigerant: blend
    r1270_share: 30 %
    outlet_temperature: 52 degC
    schedule: {start: 08:00, end: 17:00}
    cost: {capital: [35000, 3000 / m^2, 2000 / kg]}
  tank: {type: tank, volume: 600 L, cost: {capital: 25000}}
  heater: {type: electric_heater, rating: 6 kW, outlet_temperature: 48 degC, cost: {capital: 4000}}
  taps: {type: hot_water_load, draw: 650 L/day, temperature: 48 degC, cost: {capital: 0}}

connections:
  - tank -> pump -> tank
  - tank -> heater -> taps -> tank

economics:
  currency: INR
  lifetime: 15 year
  discount_rate: 8 %
  electricity_price: 8 / kWh
  baseline: heater_alone

scenarios:
  r22: {components.pump.refrigerant: r22, components.pump.r1270_share: null}
  heater_alone:  # an instant electric heater
    components.pump: null
    components.tank: null
    connections: [heater -> taps -> heater]
