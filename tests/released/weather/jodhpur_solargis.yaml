name: Jodhpur, solargis
source: >-
  DNI from Purohit, Motiwala and Kumar (2018), doi:10.1007/978-981-10-4576-9.
  The rest is from the ISHRAE typical year of Jodhpur.
latitude: 26.25
longitude: 73.04
altitude: 217 m
timezone: +5:30
monthly:
  dni_kwh_m2_day: [5.3, 5.9, 6.1, 5.8, 5.1, 4.4, 2.5, 2.9, 4.9, 6.2, 5.0, 4.9]
  daily_max_c: [23, 25, 31, 37, 37, 39, 35, 33, 36, 35, 30, 25]
  daily_min_c: [10, 9, 17, 24, 25, 29, 27, 25, 25, 20, 16, 10]
  humidity_pct: [54, 35, 32, 30, 48, 50, 66, 70, 51, 43, 52, 47]
  wind_m_s: [3, 2.3, 3.1, 3.8, 2.7, 6.5, 5.4, 4.8, 2.6, 1.7, 2.4, 1.9]
