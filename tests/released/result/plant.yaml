version: 1
name: Gas-filled flat-plate water heater
components:
  collector:
    type: flat_plate
    cost:
      capital: 6500 / m^2
    outages: []
    tilt: 28.7 deg
    sky: isotropic
    albedo: 20 %
    flow: 70 kg/h
    on_difference: 6 K
    off_difference: 2 K
    maximum_temperature: 95 degC
    pressure_drop: 30 kPa
    count: 1
    gas: air
    gross_area: 2.2256 m^2
    absorber_area: 1.96 m^2
    gap: 25 mm
    absorptance: 94 %
    emissivity: 14 %
    plate_thickness: 0.15 mm
    plate_conductivity: 350 W/mK
    tube_pitch: 113 mm
    tube_outer_diameter: 13.7 mm
    tube_inner_diameter: 12.5 mm
    tube_film: 205 W/m2K
    cover_thickness: 4 mm
    cover_extinction: 19 / m
    cover_index: 1.526
    cover_emissivity: 88 %
    back_thickness: 50 mm
    back_conductivity: 0.04 W/mK
    side_loss: 10 %
    heat_capacity: 7 kJ/m2K
  tank:
    type: tank
    cost:
      capital: 9000
    outages: []
    volume: 150 L
    layers: 10
    insulation:
      material: polyurethane
      thickness: 50 mm
    limit: 85 degC
  heater:
    type: electric_heater
    cost:
      capital: 2000
    outages: []
    rating: 2 kW
    outlet_temperature: 50 degC
    efficiency: 98 %
  taps:
    type: hot_water_load
    cost:
      capital: 0
    outages: []
    draw: 150 L/day
    temperature: 50 degC
    pattern:
    - 0
    - 0
    - 0
    - 0
    - 0
    - 2
    - 12
    - 18
    - 14
    - 6
    - 3
    - 2
    - 3
    - 3
    - 2
    - 2
    - 2
    - 4
    - 7
    - 9
    - 6
    - 3
    - 2
    - 0
    pressure_drop: 0 Pa
connections:
- tank -> collector -> tank
- tank -> heater -> taps -> tank
output: taps
economics:
  method: discounted
  currency: INR
  lifetime: 15 year
  discount_rate: 8 %
  electricity_price: 7 / kWh
  fuel_prices: {}
  price_escalation: 0 %
  price_periods: []
  electricity_periods: []
  cerc:
    debt: 70 %
    interest: 12.7 %
    loan_years: 12
    return_on_equity: 20 %
    later_return_on_equity: 24 %
    depreciation: 5.83 %
    salvage: 10 %
    om_held: 0.08333333333333333
    spares: 15 %
    receivables: 0.16666666666666666
    working_capital_interest: 13.2 %
  om: 2 %
  indirect: 0 %
  om_escalation: 0 %
  energy_escalation: 0 %
  degradation: 0 %
  availability: 100 %
