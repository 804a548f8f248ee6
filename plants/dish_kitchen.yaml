# yaml-language-server: $schema=plant.schema.json
# Scheffler reflectors raise steam for a canteen's lunch and dinner, through hot oil and a cast-iron store.
# They are sized near the least LCOE, which dumps a fifth of their light. The demand, costs and prices are assumed.
version: 1
name: Scheffler steam kitchen
weather: ../weather/jodhpur_nrel.yaml

components:
  dishes: {type: dish, kind: scheffler, area: 16 m^2, count: 8, cost: {capital: 8000 / m^2}}
  receivers:
    type: cavity_receiver
    aperture_diameter: 0.3 m
    depth: 0.2 m
    outlet_temperature: 250 degC
    coating: cobalt_nickel_oxide
    cost: {capital: 0.8 lakh}
  line: {type: pipe, length: 60 m, diameter: 25 mm, insulation: {thickness: 75 mm}, cost: {capital: 1500 / m}}
  store:
    type: solid_store
    material: cast_iron
    diameter: 0.4 m
    length: 2 m
    in_series: 7
    tube_wall: 0 mm
    cost: {capital: 70 / kg}
  burner: {type: burner, fuel: lpg, rating: 60 kW, outlet_temperature: 190 degC, cost: {capital: 1.5 lakh}}
  boiler:
    type: steam_generator
    steam: 60 kg/h
    pressure: 3 bar
    schedule: [{start: 09:30, end: 13:30}, {start: 17:00, end: 20:00}]
    cost: {capital: 2 lakh}

connections:
  - dishes -> receivers
  - store -> receivers -> line -> store
  - store -> burner -> boiler -> store

economics:
  currency: INR
  lifetime: 20 year
  discount_rate: 10 %
  electricity_price: 8 / kWh
  fuel_prices: {lpg: 7 / kWh}
  baseline: burner_alone

scenarios:
  paraboloids:
    components.dishes: {type: dish, area: 60 m^2, count: 2, cost: {capital: 14000 / m^2}}
    components.receivers.cost.capital: 0.3 lakh
  motorised: {components.dishes.seasonal_interval: 0 day, components.dishes.cost.capital: 8500 / m^2}
  anodised: {components.receivers.coating: anodised_aluminium}
  nanofluid: {components.receivers.nanoparticles: {material: alumina, share: 0.02 %}}
  burner_alone:  # the kitchen on LPG
    components.dishes: null
    components.receivers: null
    components.line: null
    components.store: null
    components.boiler.fluid: therminol_vp1
    connections: [burner -> boiler -> burner]
