# The array "Arcon South" of the FHW plant in Graz, from its certificate
weather: {latitude: 47.0472, longitude: 15.4364, altitude: 344 m, timezone: +1}
components:
  field:
    type: collector
    area: 515.66 m^2
    tilt: 30 deg
    azimuth: 180 deg
    rows: {count: 4, ground_cover: 0.7329}
    optical_efficiency: 0.745
    a1: 2.067 W/m2K
    a2: 0.009 W/m2K2
    heat_capacity: 7.313 kJ/m2K
    diffuse_modifier: 0.93
    incidence_modifier: [1, 0.99, 0.97, 0.94, 0.90, 0.82, 0.65, 0.32]
    fluid: glycol
    maximum_temperature: 125 degC
