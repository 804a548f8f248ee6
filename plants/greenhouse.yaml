# yaml-language-server: $schema=plant.schema.json
# A polyhouse in the desert, with a shade net and the paraffin of Santra et al. (2018). Its cost is per kWh of light
# that reaches the crop between 10 and 35 °C. Sizes and costs are assumed.
version: 1
name: Greenhouse with paraffin panels
weather: ../weather/jodhpur_nrel.yaml

components:
  house:
    type: greenhouse
    area: 500 m^2
    shading: 35 %
    panels: {mass: 2 t}
    cost: {capital: [1000 / m^2, 150 / kg]}

economics: {currency: INR, lifetime: 12 year, discount_rate: 10 %, water_price: 30 / m^3}

scenarios:
  no_panels: {components.house.panels: null}
  no_net: {components.house.shading: 0 %}
  fans: {components.house.air_changes: 60 / h, components.house.fan_pressure: 30 Pa, economics.electricity_price: 8 / kWh}
  heated:
    components.house.minimum_temperature: 14 degC
    components.collectors: {type: flat_plate, count: 30, cost: {capital: 6500 / m^2}}
    components.tank: {type: tank, volume: 5 m^3, cost: {capital: 20000 / m^3}}
    connections: [tank -> collectors -> tank, tank -> house.heating -> tank]
    economics.electricity_price: 8 / kWh
