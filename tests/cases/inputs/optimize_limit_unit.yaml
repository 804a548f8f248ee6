weather: ../../../weather/daggett_tmy.csv
components:
  still: {type: solar_still, area: 20 m^2, cost: {capital: 100 / m^2}}
economics: {lifetime: 20 year, discount_rate: 6 %}
