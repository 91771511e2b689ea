"""Files as laboratories save them: formats to cells, cells to tables, and a table to columns."""
