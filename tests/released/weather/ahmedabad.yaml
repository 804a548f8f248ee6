name: Ahmedabad
source: >-
  Rounded monthly means of the ISHRAE typical year.
latitude: 23.07
longitude: 72.63
altitude: 55 m
timezone: +5:30
monthly:
  ghi_kwh_m2_day: [4.3, 5, 6.3, 7.3, 7, 6.7, 5.5, 4.6, 5.4, 5.2, 4.6, 4]
  daily_max_c: [28, 29, 35, 39, 40, 38, 33, 31, 35, 36, 33, 28]
  daily_min_c: [13, 16, 20, 25, 28, 28, 27, 26, 25, 22, 18, 14]
  humidity_pct: [52, 51, 42, 42, 56, 62, 71, 86, 66, 59, 53, 55]
  wind_m_s: [2, 2, 1.9, 2.9, 3.6, 3.7, 2.9, 2.9, 2.2, 1.2, 1.4, 1.8]
