"""The compiled walk through an asset's histories, built from the steps of `montecarlo`."""
