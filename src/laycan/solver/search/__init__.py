"""The methods, and the two toolkits they are built on."""
