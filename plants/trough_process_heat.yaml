# yaml-language-server: $schema=plant.schema.json
# The default trough plant for process heat of NREL's System Advisor Model (SAM). Costs and prices are assumed.
# Its sizes are SAM's, so that the two can be compared. It has no backup, so half of a round-the-clock demand is unmet.
version: 1
name: 5 MW trough plant for process heat
weather: ../weather/daggett_tmy.csv

components:
  field:
    type: trough_field
    collector: sam_process_heat
    receiver: schott_ptr80
    loops: 4
    assemblies: 4
    stow_shading: 50 %
    delivery_temperature: 325.34 degC
    shutdown_temperature: 325.34 degC
    freeze_temperature: 150 degC
    heat_capacity: 1.5 Wh/m2K
    piping_loss: 0.5 W/m^2
    cost: {capital: 250 / m^2}
  store:
    type: two_tank
    medium: solar_salt
    hours: 6 h
    hot_temperature: 391 degC
    hot_minimum: 365 degC
    cold_minimum: 250 degC
    heater_rating: 1 MW
    initial_charge: 30 %
    cost: {capital: 62 / kWh}
  process:  # takes whatever the sun gives, up to its rating
    type: heat_load
    rating: 5 MW
    temperature: 325 degC
    return_temperature: 293 degC
    pressure_drop: 2.9 bar  # gives SAM's 0.55 kW per kg/s
    cost: {capital: 90 / kW}

connections:
  - store -> field -> store
  - store -> process -> store

economics: {method: fixed_charge_rate, fixed_charge_rate: 8 %, availability: 96 %, electricity_price: 0.1 / kWh}
