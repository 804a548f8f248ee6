# yaml-language-server: $schema=plant.schema.json
# The 1 MW plant of Purohit, Motiwala and Kumar (2018), with the inputs of the same plant in SAM.
# Its 12 crore of capital and its O&M are CERC's for 2016-17; their split among the components is assumed.
# Its sizes are the paper's, so that the two can be compared. With no store, it dumps what the block cannot take.
version: 1
name: 1 MW trough plant
weather: ../weather/jodhpur_imd.yaml

components:
  field:
    type: trough_field
    collector: solargenix_sgx1  # the paper gives its figures under the name ET150
    receiver: {name: schott_ptr70, lost_vacuum: 1 %, broken: 0.5 %}
    loops: 2
    assemblies: 8
    stow_shading: 50 %
    delivery_temperature: 325.34 degC
    shutdown_temperature: 325.34 degC
    freeze_temperature: 150 degC
    maximum_flow: 20 kg/s
    heat_capacity: 3.0 Wh/m2K
    piping_loss: 1.03 W/m^2
    cost: {capital: 7 crore}
  block:
    type: power_block
    rating: 1.1 MW
    efficiency: 37.74 %
    start_up_load: 1 %  # SAM starts on any heat at all
    cost: {capital: 4 crore}
  condenser: {type: condenser, cooling: dry, air_pressure_drop: 190 Pa, cost: {capital: 1 crore}}

connections:
  - field -> block -> field
  - block -> condenser

economics:
  method: cerc
  currency: INR
  discount_rate: 10.67 %
  om: 1.5617 %  # 18.74 lakh
  om_escalation: 5.72 %
  availability: 96 %

uncertainty:  # for `plantsim risk`; the distributions are assumed
  weather:
    - ../weather/jodhpur_imd.yaml
    - ../weather/jodhpur_nasa.yaml
    - ../weather/jodhpur_nrel.yaml
    - ../weather/jodhpur_swera.yaml
    - ../weather/jodhpur_solargis.yaml
  weather.dni_factor: {distribution: normal, mean: 100 %, sd: 5 %}
  components.field.cost.capital: {distribution: triangular, low: 6 crore, mode: 7 crore, high: 9 crore}

scenarios:
  daggett: {weather: ../weather/daggett_tmy.csv}
  jodhpur_imd: {weather: ../weather/jodhpur_imd.yaml}
  jodhpur_nasa: {weather: ../weather/jodhpur_nasa.yaml}
  jodhpur_nrel: {weather: ../weather/jodhpur_nrel.yaml}
  jodhpur_swera: {weather: ../weather/jodhpur_swera.yaml}
  jodhpur_solargis: {weather: ../weather/jodhpur_solargis.yaml}
  jodhpur_meteonorm_6_0: {weather: ../weather/jodhpur_meteonorm_6_0.yaml}
  jodhpur_meteonorm_7_0: {weather: ../weather/jodhpur_meteonorm_7_0.yaml}
  jodhpur_meteonorm_7_1: {weather: ../weather/jodhpur_meteonorm_7_1.yaml}
  bhuj_imd: {weather: ../weather/bhuj_imd.yaml}
  bhuj_nasa: {weather: ../weather/bhuj_nasa.yaml}
  bhuj_nrel: {weather: ../weather/bhuj_nrel.yaml}
  bhuj_swera: {weather: ../weather/bhuj_swera.yaml}
  bhuj_solargis: {weather: ../weather/bhuj_solargis.yaml}
  bhuj_meteonorm_7_0: {weather: ../weather/bhuj_meteonorm_7_0.yaml}
