"""Several experts on one study: their weights, and the advice under their pool."""
