"""Generating functions in dense and split form, and the choice between them."""
