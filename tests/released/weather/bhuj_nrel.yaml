name: Bhuj, nrel
source: >-
  DNI from Purohit, Motiwala and Kumar (2018), doi:10.1007/978-981-10-4576-9.
  The rest is from the ISHRAE typical year of Jamnagar, which stands in for Bhuj, as does its altitude.
latitude: 23.25
longitude: 69.67
altitude: 20 m
timezone: +5:30
monthly:
  dni_kwh_m2_day: [5.5, 6.6, 6.6, 6.2, 6.1, 5.4, 2.1, 1.9, 4.4, 6.5, 5.5, 5.7]
  daily_max_c: [26, 29, 31, 33, 36, 34, 32, 30, 32, 33, 31, 28]
  daily_min_c: [11, 12, 17, 22, 24, 27, 26, 25, 23, 22, 16, 13]
  humidity_pct: [63, 61, 63, 70, 71, 72, 77, 86, 80, 74, 58, 62]
  wind_m_s: [3.2, 2.9, 4, 5.5, 6.9, 8.4, 6.7, 5.3, 4.4, 2.7, 2.5, 3.5]
