"""What `lngamma.jax` and `lngamma.torch` share."""
