"""Any CSV, workbook or Parquet file as a table."""
