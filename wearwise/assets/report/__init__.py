"""An asset's advice as a report: for a page, a PDF and spreadsheets."""
