# yaml-language-server: $schema=plant.schema.json
# The solar-biogas cold store at Anand, after Gundu et al. (2018). Ahmedabad's weather stands in for Anand's.
# The collector's curve, the chiller and the burner's efficiency are calibrations to that paper.
# The rooms' loads, the holder, the cooling tower, the battery and all costs and prices are assumed.
# The tubes and the digester keep the paper's sizes, although about two thirds of their heat and gas go unused.
version: 1
name: Solar-biogas cold store
weather: ../weather/ahmedabad.yaml

components:
  tubes:
    type: collector
    area: 147 m^2
    optical_efficiency: 55 %
    a1: 1.68 W/m2K
    incidence_modifier: [1, 1, 0.99, 0.98, 0.95, 0.88, 0.75, 0.45]
    transverse_modifier: [1, 1.01, 1.03, 1.05, 1.05, 1.0, 0.85, 0.5]
    diffuse_modifier: 1
    flow: 1.5 kg/s
    rows: {count: 5, ground_cover: 50 %}
    cost: {capital: 9000 / m^2}
  hot_tank: {type: tank, volume: 1500 L, limit: 95 degC, cost: {capital: 1.2 lakh}}
  digester: {type: biogas_digester, feed: 1250 kg/day, cost: {capital: 6 lakh, om: 1.2 lakh}}
  holder: {type: gas_holder, volume: 30 m^3, cost: {capital: 3000 / m^3}}
  burner: {type: burner, rating: 37 kW, outlet_temperature: 85 degC, efficiency: 60 %, cost: {capital: 1.5 lakh}}
  chiller: {type: absorption_chiller, preset: voltas_5tr, rating: 5 TR, cost: {capital: 2.4 lakh / TR}}
  tower: {type: condenser, cooling: wet, rating: 45 kW, cost: {capital: 1 lakh}}
  cold_tank: {type: tank, volume: 3000 L, cost: {capital: 1.5 lakh}}
  room_1: &room
    type: cold_room
    volume: 22.5 m^3
    rating: 5 kW
    lowest: 12 degC
    highest: 16 degC
    stock: 2.5 t
    intake: 500 kg/day
    cost: {capital: 2.5 lakh}
  room_2: *room
  room_3: *room
  pv: {type: pv, rating: 10 kW, cost: {capital: 50000 / kW}}
  battery: {type: battery, capacity: 10 kWh, cost: {capital: 15000 / kWh, om: 10 %}}

connections:
  - hot_tank -> tubes -> hot_tank
  - digester -> holder -> burner
  - hot_tank -> burner -> hot_tank
  - hot_tank -> chiller.drive -> hot_tank
  - chiller.cooling -> tower -> chiller.cooling
  - cold_tank -> chiller.chilled -> cold_tank
  - cold_tank -> room_1 -> cold_tank
  - cold_tank -> room_2 -> cold_tank
  - cold_tank -> room_3 -> cold_tank

output: chiller
economics:
  currency: INR
  lifetime: 20 year
  discount_rate: 10 %
  electricity_price: 8 / kWh
  export_price: 2.5 / kWh
  water_price: 30 / m^3
  fuel_prices: {lpg: 7 / kWh}
  baseline: lpg_alone
emissions:  # assumed; the cold displaces a compressor with a COP of 2.8
  grid: 0.71 kg/kWh
  fuels: {biogas: 0 kg/kWh}
  displaced: {cold: 0.25 kg/kWh}

scenarios:
  lpg_alone:  # the same chiller on bought gas and the grid; a compressor would cost less to run
    components.tubes: null
    components.digester: null
    components.holder: null
    components.pv: null
    components.battery: null
    components.burner.fuel: lpg
    economics.export_price: null
    emissions.fuels: {lpg: 0.23 kg/kWh}
    connections:
      - hot_tank -> burner -> hot_tank
      - hot_tank -> chiller.drive -> hot_tank
      - chiller.cooling -> tower -> chiller.cooling
      - cold_tank -> chiller.chilled -> cold_tank
      - cold_tank -> room_1 -> cold_tank
      - cold_tank -> room_2 -> cold_tank
      - cold_tank -> room_3 -> cold_tank
