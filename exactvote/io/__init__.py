"""Tables in, built-in data, reports and plots out."""
