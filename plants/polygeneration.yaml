# yaml-language-server: $schema=plant.schema.json
# A solar furnace whose waste heat drives a chiller, with biogas and then LPG as the backup for both.
# The digester is small, since what it makes in sunny weeks is flared. All costs and prices are assumed.
version: 1
name: Solar furnace with cooling
weather: ../weather/jodhpur_nrel.yaml

components:
  field:
    type: heliostat_field
    tower_height: 18 m
    mirror: {width: 2.5 m, height: 2.5 m, reflectivity: 88 %}
    layout: {count: 100}
    cost: {capital: [11000 / m^2, 12 lakh]}
  receiver: {type: ovar, aperture_diameter: 0.9 m, outlet_temperature: 750 degC, cost: {capital: 40 lakh / m^2}}
  riser:
    type: pipe
    length: 20 m
    diameter: 200 mm
    wall_thickness: 1.5 mm
    insulation: {thickness: 150 mm}
    cost: {capital: 24000 / m}
  store: {type: packed_bed, height: 3 m, diameter: 2 m, cost: {capital: 1.2 lakh / m^3}}
  digester: {type: biogas_digester, feed: 750 kg/day, cost: {capital: 4 lakh, om: 0.8 lakh}}
  holder: {type: gas_holder, volume: 60 m^3, cost: {capital: 3000 / m^3}}
  burner: {type: burner, rating: 90 kW, outlet_temperature: 680 degC, cost: {capital: 5 lakh}}
  lpg_burner: {type: burner, fuel: lpg, rating: 90 kW, outlet_temperature: 680 degC, cost: {capital: 5 lakh}}
  furnace:
    type: furnace
    rating: 60 kW
    batch: {mass: 2 t, material: aluminium, temperature: 600 degC, soak: 3 h}
    schedule: {start: 08:00, end: 23:00}
    cost: {capital: 8 lakh}
  recovery: {type: heat_exchanger, conductance: 60 W/K, outlet_limit: 95 degC, cost: {capital: 2 lakh}}
  hot_tank: {type: tank, volume: 3000 L, limit: 95 degC, cost: {capital: 2 lakh}}
  chiller: {type: absorption_chiller, rating: 5 TR, cost: {capital: 2.4 lakh / TR}}
  condenser:
    type: condenser
    cooling: hybrid
    rating: 45 kW
    design_difference: 8 K
    spray_above: 26 degC
    spray_effectiveness: 80 %
    cost: {capital: 3 lakh}
  cold_tank: {type: tank, volume: 3000 L, cost: {capital: 1.5 lakh}}
  offices: {type: cooling_load, rating: 7 kW, schedule: {start: 09:00, end: 18:00}, cost: {capital: 1 lakh}}

connections:
  - field -> receiver
  - store -> receiver -> riser -> store
  - digester -> holder -> burner
  - store -> burner -> lpg_burner -> furnace -> recovery.primary -> store
  - hot_tank -> recovery.secondary -> hot_tank
  - hot_tank -> chiller.drive -> hot_tank
  - chiller.cooling -> condenser -> chiller.cooling
  - cold_tank -> chiller.chilled -> cold_tank
  - cold_tank -> offices -> cold_tank

output: furnace
economics:
  currency: INR
  discount_rate: 10 %
  electricity_price: 8 / kWh
  water_price: 60 / m^3
  fuel_prices: {lpg: 7 / kWh}
  baseline: lpg_alone
emissions:  # assumed; the heat displaces an electric furnace, and the cold a compressor with a COP of 2.8
  grid: 0.71 kg/kWh
  fuels: {biogas: 0 kg/kWh, lpg: 0.23 kg/kWh}
  displaced: {heat: 0.8 kg/kWh, cold: 0.25 kg/kWh}

scenarios:
  daggett: {weather: ../weather/daggett_tmy.csv}
  lpg_alone:  # the same furnace and chiller on bought gas
    components.field: null
    components.receiver: null
    components.riser: null
    components.store: null
    components.digester: null
    components.holder: null
    components.burner: null
    emissions.fuels.biogas: null
    connections:
      - lpg_burner -> furnace -> recovery.primary -> lpg_burner
      - hot_tank -> recovery.secondary -> hot_tank
      - hot_tank -> chiller.drive -> hot_tank
      - chiller.cooling -> condenser -> chiller.cooling
      - cold_tank -> chiller.chilled -> cold_tank
      - cold_tank -> offices -> cold_tank
