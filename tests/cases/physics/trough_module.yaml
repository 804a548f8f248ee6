weather: ../../../weather/daggett_tmy.csv
components:
  field:
    type: trough_field
    collector: {width: 5 m, length: 7.8 m, intercept_factor: 0.9352, reflectance: 0.935, cleanliness: 1}   # 0.994 x 0.98 x 0.96
    receiver: {gap: 19.5 mm, glass_thickness: 3 mm, transmittance: 0.935, absorptance: 0.92, unshaded: 0.9754, cleanliness: 1,
               emittance: [0.0560, 0.0887, 0.1214, 0.1541]}
    loops: 1
    assemblies: 1
    axis: east_west
    row_spacing: 100 m
    inlet_temperature: 60 degC
    outlet_temperature: 397 degC
    delivery_temperature: 61 degC
    minimum_flow: 0 kg/s
    piping_loss: 0 W/m^2
  sink: {type: heat_load, rating: 30 kW, temperature: 100 degC, return_temperature: 60 degC}
connections:
  - field -> sink -> field
