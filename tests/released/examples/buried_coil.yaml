name: Water heater with a buried line
plugins: [buried_coil.py]
weather: ../weather/new_delhi.yaml

components:
  collector: {type: flat_plate, count: 4}
  line: {type: buried_coil, conductance: 8 W/K}
  tank: {type: tank, volume: 500 L}
  taps: {type: hot_water_load, draw: 500 L/day}

connections:
  - tank -> collector -> line -> tank
  - tank -> taps -> tank
