"""Files in and out: case counts, CSV, workbook, brief."""
