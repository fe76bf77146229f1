"""Scenarios and results as tables: Excel workbooks and CSV files."""
