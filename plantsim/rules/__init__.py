"""The plant file's `controls`, and the one way to read and set a running plant."""
