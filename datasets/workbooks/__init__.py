"""A workbook as its owner sees it."""
