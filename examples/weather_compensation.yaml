name: A boiler on a heating curve
plugins: [weather_compensation.py]
weather: ../weather/new_delhi.yaml

components:
  boiler: {type: burner, rating: 50 kW, outlet_temperature: 80 degC}
  radiators: {type: heat_load, fluid: water, rating: 20 kW, temperature: 55 degC, return_temperature: 40 degC}
  curve: {type: heating_curve, boiler: boiler}

connections:
  - boiler -> radiators -> boiler
