"""What other files say of records: lists that lie beside them, and a table that the user gives."""
