"""MATLAB's `.fis` files."""
