"""A long table as many bodies: `groups` divides its rows, and `quick` reads the groups that raise no question."""
