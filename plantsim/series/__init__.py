"""The one reader of time series, such as demands, prices and a logger's measurements."""
