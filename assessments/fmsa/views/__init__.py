"""The pages of FMSA worksheets."""
