"""The neural networks that choose a service, and the encoder that they share."""
