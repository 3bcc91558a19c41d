"""Branch-free elementary functions. A call to libm would end vectorisation, so these are our own."""
