# yaml-language-server: $schema=plant.schema.json
# The evacuated tubes of Lawrance et al. (2018) warm and moisten a room's fresh air in winter. Its fan is larger than
# theirs, so that the air can take the steam. The costs are assumed.
version: 1
name: Evacuated-tube humidifier
weather: ../weather/jodhpur_nrel.yaml

components:
  tubes:
    type: humidifier
    tilt: 40 deg
    air_flow: 250 kg/h
    schedule: {months: [11, 12, 1, 2, 3]}
    cost: {capital: 9000 / m^2}

economics: {currency: INR, lifetime: 15 year, discount_rate: 10 %, electricity_price: 8 / kWh, water_price: 30 / m^3}

scenarios:
  preheated:
    components.wall: {type: air_heater, flow: 210 m^3/h, cost: {capital: 1800 / m^2}}
    connections: [ambient -> wall -> tubes -> ambient]
