"""An `Advice` in words, tables and charts. Nothing here needs a whole study: see `Setting`."""
