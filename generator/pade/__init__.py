"""The paper's algorithm: multi-point Padé approximation of a Laplace transform."""
