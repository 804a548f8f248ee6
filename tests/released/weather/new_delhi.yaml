name: New Delhi
source: >-
  Rounded monthly means of the ISHRAE typical year.
latitude: 28.58
longitude: 77.2
altitude: 216 m
timezone: +5:30
monthly:
  ghi_kwh_m2_day: [3.2, 3.7, 5.4, 7, 6.6, 6.8, 5.9, 5.1, 4.8, 4.3, 3.9, 3.3]
  daily_max_c: [21, 22, 29, 35, 38, 38, 36, 34, 34, 32, 28, 22]
  daily_min_c: [8, 11, 15, 21, 26, 27, 27, 27, 25, 20, 13, 9]
  humidity_pct: [75, 73, 57, 38, 50, 54, 65, 73, 69, 66, 62, 68]
  wind_m_s: [1.2, 1.4, 1.5, 1.5, 1.5, 2.4, 2.4, 1.5, 1.1, 1, 1, 1.1]
